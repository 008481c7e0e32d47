"""Reads any table by its headings and by the evidence in its numbers. It is told the subject by a `Schema`."""
