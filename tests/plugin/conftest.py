from tests.kit.courses import course, kit, kit_files  # noqa: F401
