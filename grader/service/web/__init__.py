"""The HTTP layer: a JSON API for programs, and pages for browsers.

The pages call the API's functions, so both follow the same rules. The name of an API function is
its operation id in the OpenAPI document, so it must not change.
"""
