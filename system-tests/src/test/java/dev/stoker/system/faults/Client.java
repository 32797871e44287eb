package dev.stoker.system.faults;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.Request.SubmitRequested;
import dev.stoker.events.Topic;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Waits;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;

/** A careful user: it repeats a request under one id, on either gateway, until it is acknowledged. */
final class Client {
    private final Installation stoker;
    private final Witness witness;
    private final AtomicInteger turn = new AtomicInteger();

    Client(Installation stoker, Witness witness) {
        this.stoker = stoker;
        this.witness = witness;
    }

    void create(Manifest manifest) {
        send("POST", Api.APPLICATIONS, manifest);
    }

    void apply(Manifest manifest) {
        send("PUT", Api.APPLICATIONS, manifest);
    }

    void act(ApplicationKey key, String action) {
        send("POST", Api.path(key.namespace(), key.name()) + "/" + action, "");
    }

    void delete(ApplicationKey key) {
        send("DELETE", Api.path(key.namespace(), key.name()), "");
    }

    /** Twice, and under keys that are not the application's. */
    void publish(Manifest manifest) {
        String id = UUID.randomUUID().toString();
        SubmitRequested request = new SubmitRequested(id, null, null, manifest.tree(), null, Map.of(), null, null);
        stoker.records().publish(Topic.SUBMIT, id, request);
        witness.acknowledged.add(id);
        stoker.records().publish(Topic.SUBMIT, null, request);
    }

    private void send(String method, String path, Object body) {
        String id = UUID.randomUUID().toString();
        List<ServiceProcess> gateways = stoker.processes(Service.GATEWAY);
        AtomicInteger next = new AtomicInteger(turn.incrementAndGet());
        Waits.await(method + " " + path)
                .atMost(Pace.PATIENCE)
                .pollInterval(Duration.ofMillis(500))
                .ignoreException(UncheckedIOException.class)
                .until(
                        () -> new Api(gateways.get(next.incrementAndGet() % gateways.size())
                                        .url())
                                .with("Stoker-Request-Id", id)
                                .send(method, path, body),
                        reply -> reply.code() != 503 && reply.code() != 429)
                .expect(200, 201, 202);
        witness.acknowledged.add(id);
    }
}
