"""Tests of the service. This is a package so that its shared servers stop after its last test."""
