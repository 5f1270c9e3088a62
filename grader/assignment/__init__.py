"""Load what an author writes: an assignment's settings, checks and cases.

Start with `load`. It finds the chain of folders (`layers`), reads and merges their settings
(`config`, `config_merge`), finds their checks (`lint`, `discovery`), applies their adapters
(`adapters`) and gives each check its points (`point_allocation`). The result is a
`model.Assignment`.
"""
