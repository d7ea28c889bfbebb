//! The gRPC protocol between phipack's coordinator and its workers.
