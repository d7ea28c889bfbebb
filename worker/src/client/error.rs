//! What can go wrong for a worker, and whether trying again can help.

use phipack_common::InstanceError;
use phipack_proto::Malformed;
use std::error::Error;
use std::time::Duration;
use thiserror::Error;
use tonic::{Code, Status, transport};

/// How rustls words the failures that come of the configuration. HTTP/2 passes only the text on.
const TLS_REFUSALS: [&str; 3] =
    ["invalid peer certificate", "received fatal alert", "received corrupt message"];

/// Why a worker ends for good.
#[allow(missing_docs, reason = "each message says it")]
#[derive(Debug, Error)]
pub enum WorkerError {
    #[error("the coordinator refused this worker: {0}")]
    Refused(String),
    #[error(
        "TLS with the coordinator failed: {0}; check that it serves TLS under this host name, \
         and check --tls-ca, --tls-cert and --tls-key"
    )]
    Tls(String),
    #[error("gave up after {after:?} without a coordinator: {reason}")]
    GaveUp { after: Duration, reason: String },
    #[error("the coordinator sent what this worker cannot read: {0}")]
    Malformed(#[from] Malformed),
    #[error("the coordinator's instance is not valid: {0}")]
    Instance(InstanceError),
    #[error("cannot start the threads: {0}")]
    Threads(std::io::Error),
}

pub(super) enum Trouble {
    Final(WorkerError),
    Passing(String),
}

impl Trouble {
    pub(super) fn silence(length: Duration) -> Self {
        Self::Passing(format!("no answer for {length:?}"))
    }

    fn of_transport(error: &dyn Error) -> Self {
        let reason = explain(error);
        if TLS_REFUSALS.iter().any(|refusal| reason.contains(refusal)) {
            Self::Final(WorkerError::Tls(reason))
        } else if reason.contains("invalid size") || reason.contains("FRAME_SIZE_ERROR") {
            Self::Passing(format!("{reason}; if the coordinator serves TLS, use https://"))
        } else {
            Self::Passing(reason)
        }
    }
}

impl From<WorkerError> for Trouble {
    fn from(error: WorkerError) -> Self {
        Self::Final(error)
    }
}

impl From<Malformed> for Trouble {
    fn from(error: Malformed) -> Self {
        Self::Final(error.into())
    }
}

impl From<transport::Error> for Trouble {
    fn from(error: transport::Error) -> Self {
        Self::of_transport(&error)
    }
}

impl From<Status> for Trouble {
    fn from(status: Status) -> Self {
        let message = without_controls(status.message());
        match (status.source(), status.code()) {
            (Some(source), _) => Self::of_transport(source),
            (None, Code::Unauthenticated | Code::FailedPrecondition | Code::PermissionDenied) => {
                Self::Final(WorkerError::Refused(message))
            }
            (None, Code::Unimplemented) => {
                Self::Passing("the server there does not speak phipack.v1".to_owned())
            }
            (None, _) => Self::Passing(message),
        }
    }
}

/// The innermost cause of an error, as the outer ones say only "transport error".
pub fn explain(error: &dyn Error) -> String {
    let mut cause = error;
    while let Some(source) = cause.source() {
        cause = source;
    }
    without_controls(&cause.to_string())
}

/// A peer's words end up on a terminal.
fn without_controls(text: &str) -> String {
    text.replace(char::is_control, " ")
}
