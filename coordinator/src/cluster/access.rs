//! Who is let in.

use super::refusals::Refusals;
use base64::prelude::{BASE64_STANDARD, Engine};
use phipack_proto::Token;
use thiserror::Error;
use tonic::service::Interceptor;
use tonic::{Request, Status};

#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
pub(super) enum Denial {
    #[error("a token is needed; set PHIPACK_TOKEN or give --token-file")]
    Missing,
    #[error("the token is wrong")]
    Wrong,
}

/// Checks the token of each request, before its body is read.
#[derive(Clone)]
pub(super) struct Gate {
    token: Option<Token>,
    refusals: Refusals,
}

impl Gate {
    pub(super) fn new(token: Option<Token>, refusals: Refusals) -> Self {
        Self { token, refusals }
    }

    /// Takes the value of the `authorization` header.
    pub(super) fn check(&self, authorization: Option<&[u8]>) -> Result<(), Denial> {
        let Some(token) = &self.token else { return Ok(()) };
        let presented = presented_token(authorization.ok_or(Denial::Missing)?);
        presented.is_some_and(|secret| token.matches(&secret)).then_some(()).ok_or(Denial::Wrong)
    }
}

impl Interceptor for Gate {
    fn call(&mut self, request: Request<()>) -> Result<Request<()>, Status> {
        let authorization = request.metadata().get("authorization").map(|value| value.as_bytes());
        let Err(denial) = self.check(authorization) else { return Ok(request) };
        self.refusals.note(request.remote_addr(), denial);
        Err(Status::unauthenticated(denial.to_string()))
    }
}

/// The token of a Bearer header, or the password of a Basic one.
fn presented_token(authorization: &[u8]) -> Option<Vec<u8>> {
    let (scheme, value) = std::str::from_utf8(authorization).ok()?.split_once(' ')?;
    if scheme.eq_ignore_ascii_case("bearer") {
        Some(value.trim().into())
    } else if scheme.eq_ignore_ascii_case("basic") {
        let pair = BASE64_STANDARD.decode(value.trim()).ok()?;
        pair.splitn(2, |&byte| byte == b':').nth(1).map(Vec::from)
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_token_is_taken_as_bearer_or_as_password() {
        let gate = Gate::new(Token::new("se:cret").ok(), Refusals::default());
        let basic = |pair: &str| format!("Basic {}", BASE64_STANDARD.encode(pair));
        for right in
            ["Bearer se:cret".to_owned(), "bearer  se:cret".to_owned(), basic("me:se:cret")]
        {
            assert_eq!(gate.check(Some(right.as_bytes())), Ok(()), "{right}");
        }
        for wrong in ["", "se:cret", "Bearer ", "Bearer se", "Basic !", &basic("se:cret")] {
            assert_eq!(gate.check(Some(wrong.as_bytes())), Err(Denial::Wrong), "{wrong}");
        }
        assert_eq!(gate.check(None), Err(Denial::Missing));
        assert_eq!(Gate::new(None, Refusals::default()).check(None), Ok(()));
    }
}
