"""Shared projects, with their revisions, in a database."""

from ..project.merging import ClashError
from .database import StoreError
from .keys import Keys
from .projects import Entry, Limits, Revision, Store, open_store

__all__ = ["ClashError", "Entry", "Keys", "Limits", "Revision", "Store", "StoreError", "open_store"]
