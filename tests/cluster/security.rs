//! Tokens, certificates, and the addresses that need them.

use crate::rig::{Coordinator, RUN, get, sandbox, worker};
use crate::support::{BINARY, Finished, Process, Sandbox};
use rcgen::{BasicConstraints, CertificateParams, CertifiedIssuer, DnType, IsCa, KeyPair};

const TOKEN: &str = "correct-horse-battery";

/// Runs with the token in the environment, and with everything logged.
fn start_with_token(sandbox: &Sandbox, token: &str, arguments: &str) -> Process {
    let mut command = sandbox.command(BINARY);
    command.env("PHIPACK_TOKEN", token).env("PHIPACK_LOG", "trace");
    Process::start(command.args(arguments.split_whitespace()))
}

fn keeps_the_secret(finished: &Finished) {
    assert!(!finished.stderr.contains("horse") && !finished.stdout.contains("horse"));
}

#[test]
fn only_the_right_token_gets_in_and_no_token_is_logged() {
    let sandbox = sandbox();
    sandbox.write("token", format!("{TOKEN}\r\n"));
    let command = Coordinator::command("mix.json --evaluations 3 --linger unlimited");
    let coordinator = Coordinator::of(start_with_token(&sandbox, TOKEN, &command));
    let work = format!("worker --coordinator {} --threads 1 --exit-when-done", coordinator.grpc);
    let wrong = start_with_token(&sandbox, "wrong-horse", &work).finish();
    keeps_the_secret(&wrong.exits(1).says("the token is wrong"));
    worker(&sandbox, coordinator.grpc).finish().exits(1).says("a token is needed");
    keeps_the_secret(&start_with_token(&sandbox, TOKEN, &work).finish().exits(0));
    keeps_the_secret(&start_with_token(&sandbox, TOKEN, "worker --help").finish().exits(0));

    for port in [coordinator.http, coordinator.grpc] {
        for route in ["/status", "/solution", "/live/status", "/live/scene"] {
            let codes = [None, Some("wrong"), Some(TOKEN)].map(|token| get(port, route, token).0);
            assert_eq!(codes, [401, 401, 200], "{route}");
        }
        for route in ["/", "/healthz", "/readyz", "/metrics"] {
            assert_eq!(get(port, route, None).0, 200, "{route}");
        }
    }
    sandbox.run(&format!("status {}", coordinator.http)).exits(1).says("a token is needed");
    sandbox.run(&format!("status {} --token-file token", coordinator.http)).exits(0);
    keeps_the_secret(&coordinator.finish().says("refused a worker"));
}

#[test]
fn an_address_beyond_loopback_needs_a_token() {
    let sandbox = sandbox();
    sandbox.write("empty", "\n");
    for (flags, words) in [
        ("--listen 0.0.0.0:0", "--listen 0.0.0.0:0 can be reached from other machines"),
        ("--listen 127.0.0.1:0 --http [::]:0", "--http [::]:0 can be reached from other machines"),
        ("--listen 0.0.0.0:0 --token-file empty", "a token must be one line"),
        ("--listen 0.0.0.0:0 --token-file absent", "cannot read --token-file"),
        ("--listen 127.0.0.1:0 --tls-cert empty --tls-key empty", "holds no certificate"),
    ] {
        let command = format!("coordinator {RUN} --out run {flags}");
        start_with_token(&sandbox, "", &command).finish().exits(2).says(words);
        assert!(!sandbox.path("run").exists());
    }
}

/// Writes `NAME-ca.pem`, and `NAME.pem` and `NAME.key` for localhost, signed by it.
fn certify(sandbox: &Sandbox, name: &str) {
    let mut authority = CertificateParams::default();
    authority.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
    authority.distinguished_name.push(DnType::CommonName, name);
    let authority = CertifiedIssuer::self_signed(authority, KeyPair::generate().unwrap()).unwrap();
    let key = KeyPair::generate().unwrap();
    let certificate = CertificateParams::new(["localhost".to_owned()]).unwrap();
    sandbox.write(&format!("{name}-ca.pem"), authority.pem());
    sandbox.write(&format!("{name}.pem"), certificate.signed_by(&key, &authority).unwrap().pem());
    sandbox.write(&format!("{name}.key"), key.serialize_pem());
}

fn identity(name: &str) -> String {
    format!("--tls-cert {name}.pem --tls-key {name}.key")
}

#[test]
fn a_worker_refuses_a_coordinator_with_the_wrong_certificate() {
    let sandbox = sandbox();
    ["head", "stranger"].into_iter().for_each(|name| certify(&sandbox, name));
    let mismatched = format!("{RUN} --tls-cert head.pem --tls-key stranger.key");
    sandbox.run(&Coordinator::command(&mismatched)).exits(2).says("key cannot be used");

    let coordinator = Coordinator::start(&sandbox, &format!("{RUN} {}", identity("head")));
    let work = |url: &str, flags: &str| {
        let url = format!("{url}:{}", coordinator.grpc.port());
        sandbox.run(&format!("worker --coordinator {url} --threads 1 --exit-when-done {flags}"))
    };
    work("https://localhost", "--tls-ca stranger-ca.pem").exits(1).says("UnknownIssuer");
    work("https://127.0.0.1", "--tls-ca head-ca.pem").exits(1).says("not valid for name");
    work("https://localhost", "").exits(2).says("needs --tls-ca");
    work("http://localhost", "--tls-ca head-ca.pem").exits(2).says("must begin with https://");
    work("localhost", &identity("head")).exits(2).says("--tls-cert needs --tls-ca");
    work("http://localhost", "--give-up-after 0").exits(1);
    work("http://localhost", &format!("--give-up-after 0 {}", identity("head"))).exits(1);
    sandbox.run(&format!("status {}", coordinator.grpc)).exits(1).says("use https://");
    assert_eq!(coordinator.count("evaluations"), 0);
    work("https://localhost", "--tls-ca head-ca.pem").exits(0);
    coordinator.ends_as_solve(&sandbox);
}

#[test]
fn a_self_signed_certificate_serves_unless_it_is_an_authority_and_then_the_cure_is_named() {
    let sandbox = sandbox();
    for (is_ca, code) in [(IsCa::Ca(BasicConstraints::Unconstrained), 1), (IsCa::ExplicitNoCa, 0)] {
        let mut certificate = CertificateParams::new(["localhost".to_owned()]).unwrap();
        certificate.is_ca = is_ca;
        let key = KeyPair::generate().unwrap();
        sandbox.write("own.pem", certificate.self_signed(&key).unwrap().pem());
        sandbox.write("own.key", key.serialize_pem());
        let flags = format!("mix.json --evaluations 1 {}", identity("own"));
        let mut coordinator = Coordinator::start(&sandbox, &flags);
        let url = format!("https://localhost:{} --tls-ca own.pem", coordinator.grpc.port());
        for command in ["status", "worker --threads 1 --exit-when-done --coordinator"] {
            let log = sandbox.run(&format!("{command} {url}")).exits(code).stderr;
            assert_eq!(log.contains("basicConstraints=CA:FALSE"), code == 1, "{log}");
        }
        if code == 1 {
            coordinator.process.wait_for_log("the TLS handshake failed");
        }
    }
}

#[test]
fn a_coordinator_refuses_a_client_with_the_wrong_certificate() {
    let sandbox = sandbox();
    ["head", "fleet", "stranger"].into_iter().for_each(|name| certify(&sandbox, name));
    let flags = format!("{} --tls-client-ca fleet-ca.pem", identity("head"));
    let coordinator = Coordinator::start(&sandbox, &format!("mix.json --evaluations 3 {flags}"));
    let url = format!("https://localhost:{} --tls-ca head-ca.pem", coordinator.grpc.port());
    let work = format!("worker --threads 1 --exit-when-done --coordinator {url}");
    sandbox.run(&work).exits(1).says("CertificateRequired");
    sandbox.run(&format!("{work} {}", identity("stranger"))).exits(1).says("UnknownCA");
    sandbox.run(&format!("status {url}")).exits(1);
    sandbox.run(&format!("{work} {}", identity("fleet"))).exits(0);
    let status = sandbox.run(&format!("status {url} --json {}", identity("fleet")));
    assert_eq!(status.exits(0).json()["evaluations"], 3);
}
