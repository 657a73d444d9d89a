//! Node graphs that need not be trees: the structural invariants, JSON and drawings.
