"""The keys in team links. The store holds only their hashes.

The view key is a one-way function of the edit key, so an editor can always give out the view link.
"""

import base64
import hashlib
import secrets
from dataclasses import dataclass, field

_BYTES = 20


@dataclass(frozen=True)
class Keys:
    view: str = field(repr=False)
    edit: str = field(repr=False)


def _text(prefix: str, raw: bytes) -> str:
    return prefix + base64.b32encode(raw[:_BYTES]).decode().lower()


def tidy(key: str) -> str:
    """Without what a mail program or a sentence adds."""
    return "".join(key[:200].split()).rstrip(".,;)>").lower()


def is_edit_key(key: str) -> bool:
    return tidy(key).startswith("e")


def view_key(key: str) -> str:
    key = tidy(key)
    return _text("v", hashlib.sha256(f"view {key}".encode(errors="replace")).digest()) if is_edit_key(key) else key


def new_keys() -> Keys:
    edit = _text("e", secrets.token_bytes(_BYTES))
    return Keys(view_key(edit), edit)


def hash_of(key: str) -> str:
    return hashlib.sha256(tidy(key).encode(errors="replace")).hexdigest()
