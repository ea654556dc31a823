"""The paper's algorithms. They only add, multiply and compare utilities, so that `verify` can run
them on symbols. Their preconditions are declared and enforced in `fairrounds.registry`."""
