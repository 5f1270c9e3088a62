"""One module per course site. Each `claim` gives the entries and the children that it left."""
