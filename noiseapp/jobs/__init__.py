"""Long work, done outside the request that asks for it. docs/architecture.md describes the mechanism."""
