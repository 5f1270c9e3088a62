"""The built-in assignments. Each sub-package that holds an assignment.toml is one."""
