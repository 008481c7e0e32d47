"""The tables as they are today. A change here needs a step in `migrations/versions`."""

from sqlalchemy import BigInteger, Column, Double, ForeignKey, Integer, LargeBinary, MetaData, String, Table

METADATA = MetaData()
PROJECTS = Table(
    "projects",
    METADATA,
    Column("id", Integer, primary_key=True),
    Column("view_hash", String(64), nullable=False, unique=True),
    Column("edit_hash", String(64), nullable=False, unique=True),
    Column("created_at", Double, nullable=False),
    Column("latest", Integer, nullable=False),
    Column("size", BigInteger, nullable=False),
)
REVISIONS = Table(
    "revisions",
    METADATA,
    Column("project", Integer, ForeignKey("projects.id"), primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("name", String(200), nullable=False),
    Column("note", String(2000), nullable=False),
    Column("saved_at", Double, nullable=False),
    Column("body", LargeBinary, nullable=False),
)
PARTS = Table(
    "parts",
    METADATA,
    Column("project", Integer, ForeignKey("projects.id"), primary_key=True),
    Column("digest", String(64), primary_key=True),
    Column("data", LargeBinary, nullable=False),
)
# One row, so that the store's limit is checked without adding anything up.
TOTAL = Table("total", METADATA, Column("id", Integer, primary_key=True), Column("size", BigInteger, nullable=False))
