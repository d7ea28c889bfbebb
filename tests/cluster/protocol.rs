//! The gRPC port as other clients see it, and messages past tonic's default limit.

use crate::rig::{Coordinator, RUN, advance, block_on, linked_worker, sandbox, worker};
use crate::support::Sandbox;
use phipack_proto::v1::coordinator_client::CoordinatorClient;
use phipack_proto::v1::{GetRunRequest, Hello, Outcome, Piece, Placement, Report, report};
use phipack_proto::{MAX_MESSAGE_BYTES, PROTOCOL, RELEASE};
use serde_json::json;
use tokio_stream::StreamExt;
use tonic::Code;
use tonic::transport::{Channel, Endpoint};
use tonic_health::pb::health_check_response::ServingStatus;
use tonic_health::pb::{HealthCheckRequest, health_client::HealthClient};
use tonic_reflection::pb::v1::ServerReflectionRequest;
use tonic_reflection::pb::v1::server_reflection_client::ServerReflectionClient;
use tonic_reflection::pb::v1::server_reflection_request::MessageRequest;
use tonic_reflection::pb::v1::server_reflection_response::MessageResponse;

const SERVICE: &str = "phipack.v1.Coordinator";

async fn connect(coordinator: &Coordinator) -> Channel {
    Endpoint::new(format!("http://{}", coordinator.grpc)).unwrap().connect().await.unwrap()
}

#[test]
fn health_and_reflection_need_no_token() {
    let sandbox = sandbox();
    sandbox.write("token", "secret");
    let coordinator = Coordinator::start(&sandbox, &format!("{RUN} --token-file token"));
    block_on(async {
        let channel = connect(&coordinator).await;
        for service in ["", SERVICE] {
            let request = HealthCheckRequest { service: service.to_owned() };
            let answer = HealthClient::new(channel.clone()).check(request).await.unwrap();
            assert_eq!(answer.into_inner().status(), ServingStatus::Serving);
        }
        let message_request = Some(MessageRequest::FileContainingSymbol(SERVICE.to_owned()));
        let request = ServerReflectionRequest { host: String::new(), message_request };
        let mut client = ServerReflectionClient::new(channel);
        let answers = client.server_reflection_info(tokio_stream::once(request)).await.unwrap();
        let answer = answers.into_inner().message().await.unwrap().unwrap().message_response;
        let Some(MessageResponse::FileDescriptorResponse(files)) = answer else { panic!() };
        assert!(String::from_utf8_lossy(&files.file_descriptor_proto[0]).contains("GetInstance"));
    });
}

#[test]
fn health_stops_saying_serving_during_a_shutdown() {
    let sandbox = sandbox();
    let coordinator = Coordinator::start(&sandbox, &format!("{RUN} --lease 1h"));
    // The shutdown waits for this worker's goodbye, which its link holds back.
    let (_worker, link) = linked_worker(&sandbox, &coordinator);
    advance(&coordinator, &link);
    link.silence();
    block_on(async {
        let mut client = HealthClient::new(connect(&coordinator).await);
        let mut watches = Vec::new();
        for service in ["", SERVICE] {
            let request = HealthCheckRequest { service: service.to_owned() };
            let mut watch = client.watch(request).await.unwrap().into_inner();
            assert_eq!(watch.message().await.unwrap().unwrap().status(), ServingStatus::Serving);
            watches.push(watch);
        }
        coordinator.process.signal("TERM");
        for mut watch in watches {
            assert_eq!(watch.message().await.unwrap().unwrap().status(), ServingStatus::NotServing);
        }
    });
}

#[test]
fn a_client_that_never_calls_deliver_still_reports_on_its_stream() {
    let sandbox = sandbox();
    let mut coordinator = Coordinator::start(&sandbox, &format!("{RUN} --lease 1h"));
    block_on(async {
        let mut client = CoordinatorClient::new(connect(&coordinator).await);
        let request = GetRunRequest { protocol: PROTOCOL, release: RELEASE.to_owned() };
        let run_id = client.get_run(request).await.unwrap().into_inner().run_id;
        let hello = report::Kind::Hello(Hello { run_id, threads: 1, ..Default::default() });
        let kinds = [hello, report::Kind::Goodbye(Default::default())];
        let reports = tokio_stream::iter(kinds.map(|kind| Report { kind: Some(kind), ahead: 0 }));
        let mut orders = client.work(reports.chain(tokio_stream::pending())).await.unwrap();
        while orders.get_mut().message().await.unwrap().is_some() {}
        let stray = client.deliver(tokio_stream::once(Piece::default())).await;
        assert_eq!(stray.unwrap_err().code(), Code::Aborted);
    });
    coordinator.process.wait_for_log("a worker left");
}

#[test]
fn another_version_or_the_wrong_port_gets_a_clear_refusal() {
    let sandbox = sandbox();
    let coordinator = Coordinator::start(&sandbox, RUN);
    for (protocol, release) in [(PROTOCOL + 1, RELEASE), (PROTOCOL, "0.1.0")] {
        let request = GetRunRequest { protocol, release: release.to_owned() };
        let ask =
            async { CoordinatorClient::new(connect(&coordinator).await).get_run(request).await };
        let refusal = block_on(ask).unwrap_err();
        assert_eq!(refusal.code(), Code::FailedPrecondition);
        assert!(refusal.message().contains(&format!("{release} with protocol {protocol}")));
        assert!(refusal.message().contains(&format!("{RELEASE} with protocol {PROTOCOL}")));
    }
    let advice = format!("workers connect to port {}", coordinator.grpc.port());
    worker(&sandbox, coordinator.http).finish().exits(1).says(&advice);
}

#[test]
fn a_stream_that_breaks_the_rules_is_ended_and_the_run_goes_on() {
    let sandbox = sandbox();
    let coordinator = Coordinator::start(&sandbox, &format!("{RUN} --lease 1h"));
    block_on(async {
        let mut client = CoordinatorClient::new(connect(&coordinator).await);
        let request = GetRunRequest { protocol: PROTOCOL, release: RELEASE.to_owned() };
        let run_id = client.get_run(request).await.unwrap().into_inner().run_id;
        let report = |kind| Report { kind: Some(kind), ahead: u32::MAX };
        let hello = |run_id, threads| {
            report(report::Kind::Hello(Hello {
                run_id,
                worker_id: 1,
                threads,
                held: vec![99],
                delivery: 0,
            }))
        };
        for (first, code) in [
            (Report::default(), Code::InvalidArgument),
            (hello(run_id, 0), Code::InvalidArgument),
            (hello(run_id, u32::MAX), Code::InvalidArgument),
            (hello(!run_id, 1), Code::Aborted),
        ] {
            assert_eq!(client.work(tokio_stream::once(first)).await.unwrap_err().code(), code);
        }
        let placement = Placement {
            height: 1.0,
            coordinates: vec![0.0; MAX_MESSAGE_BYTES / 8 + 1],
            ..Placement::default()
        };
        let huge = report(report::Kind::Result(Outcome {
            placement: Some(placement),
            ..Default::default()
        }));
        let reports = tokio_stream::iter([hello(run_id, 1), huge]).chain(tokio_stream::pending());
        if let Ok(mut orders) = client.work(reports).await {
            while let Ok(Some(_)) = orders.get_mut().message().await {}
        }
    });
    worker(&sandbox, coordinator.grpc).finish().exits(0);
    assert_eq!(coordinator.count("rejected_results"), 0, "the huge result was never read");
    coordinator.ends_as_solve(&sandbox);
}

#[test]
fn an_instance_and_a_result_above_4_mib() {
    const OBJECTS: usize = 135;
    const COPIES: usize = 1300;
    const LIMIT: usize = 4 << 20;
    let id =
        |object: usize| if object == 0 { "grain".to_owned() } else { format!("{object:0>250}") };
    let count = |object| if object == 0 { OBJECTS * COPIES } else { 1 };
    let objects = (0..OBJECTS)
        .map(|object| json!({ "id": id(object), "shape": "sphere", "radius": 1, "count": count(object) }));
    let pairs = (1..OBJECTS).flat_map(|a| (1..a).map(move |b| (a, b)));
    let pairs: Vec<_> =
        pairs.map(|(a, b)| json!({ "a": id(a), "b": id(b), "distance": 0.1 })).collect();
    assert!(pairs.len() * 500 > LIMIT && count(0) * size_of::<[f64; 3]>() > LIMIT);
    let instance = json!({
        "container": { "base": [[0, 0], [40, 0], [40, 40], [0, 40]] },
        "objects": objects.collect::<Vec<_>>(),
        "pair_distances": pairs,
    });
    let sandbox = Sandbox::new();
    sandbox.write("large.json", instance.to_string());
    let run = "large.json --method paper --grid-step 1 --evaluations 1 --lease 1h";
    let coordinator = Coordinator::start(&sandbox, run);
    let bodies = count(0) + OBJECTS - 1;
    worker(&sandbox, coordinator.grpc).finish().exits(0).says(&format!("bodies={bodies}"));
    // Only a whole and feasible placement gets this far.
    let status = coordinator.status();
    assert!(status["height"].is_f64() && status["evaluations"] == 1, "{status}");
}
