//! Takes tasks from a coordinator over gRPC.
