from tests.distribution.courses import course, kit, kit_files  # noqa: F401
