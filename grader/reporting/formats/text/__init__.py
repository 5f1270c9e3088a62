"""Parts of the formats that are plain text: layout, failures and trees."""
