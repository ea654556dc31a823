"""The search, and the building of proofs. Nothing here is trusted: `proofs_check` decides."""
