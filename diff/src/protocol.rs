//! The line protocol: one JSON object per line each way, in order.
