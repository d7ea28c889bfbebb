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

/// What the commonest of them mean, by a word of theirs.
const TLS_MEANINGS: [(&str, &str); 7] = [
    (
        "CaUsedAsEndEntity",
        "the coordinator's certificate is marked as an authority, as `openssl req -x509` does \
         unless told otherwise; make it again with `-addext basicConstraints=CA:FALSE -addext \
         subjectAltName=DNS:HOST`",
    ),
    (
        "UnknownIssuer",
        "--tls-ca did not sign the coordinator's certificate; if that is self-signed, give the \
         certificate itself as --tls-ca",
    ),
    (
        "not valid for name",
        "the coordinator's certificate is for another name than the URL's; only its \
         subjectAltName counts",
    ),
    (
        "UnsupportedCertVersion",
        "the coordinator's certificate has no extensions; make it again with a subjectAltName",
    ),
    (
        "CertificateRequired",
        "the coordinator asks for a certificate; give --tls-cert and --tls-key",
    ),
    ("invalid HTTP version", "the answer is not HTTP; if that port serves TLS, use https://"),
    ("InvalidContentType", "that port does not serve TLS"),
];

/// Why a worker ends for good.
#[allow(missing_docs, reason = "each message says it")]
#[derive(Debug, Error)]
pub enum WorkerError {
    #[error("the coordinator refused this worker: {0}")]
    Refused(String),
    #[error("TLS with the coordinator failed: {0}")]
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
            Self::Passing(format!(
                "{reason}; if the coordinator serves TLS, use https://, and a proxy on the way \
                 must speak HTTP/2"
            ))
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
            (None, _) => Self::Passing(proxys_answer(&message).unwrap_or(message)),
        }
    }
}

/// What a proxy said, where tonic could make no sense of it.
fn proxys_answer(message: &str) -> Option<String> {
    let before = ["response with status: ", "HTTP status code "];
    let (_, status) = before.into_iter().find_map(|words| message.split_once(words))?;
    let advice = match status.starts_with("413") {
        true => "; let it take requests of 1 MiB, which in nginx is client_max_body_size",
        false => "",
    };
    Some(format!("a proxy on the way answered {status}{advice}"))
}

/// The innermost cause of an error, as the outer ones say only "transport error".
pub fn explain(error: &dyn Error) -> String {
    let mut cause = error;
    while let Some(source) = cause.source() {
        cause = source;
    }
    let words = without_controls(&cause.to_string());
    match TLS_MEANINGS.iter().find(|(word, _)| words.contains(word)) {
        Some((_, meaning)) => format!("{meaning} ({words})"),
        None if TLS_REFUSALS.iter().any(|refusal| words.contains(refusal)) => {
            format!("{words}; check --tls-ca, --tls-cert and --tls-key")
        }
        None => words,
    }
}

/// A peer's words end up on a terminal.
fn without_controls(text: &str) -> String {
    text.replace(char::is_control, " ")
}
