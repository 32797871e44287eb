package dev.stoker.system.faults;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Request;
import dev.stoker.events.Request.ActionRequested;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.Request.SubmitRequested;
import dev.stoker.events.Topic;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Manifest;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** A careful user: it repeats a request under one id, on either gateway, until it is acknowledged. */
final class Client {
    static final String UNKNOWN_DRIVERS = "/api/v1/unknown-drivers";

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

    /** Returns the request's id. */
    String apply(Manifest manifest) {
        return send("PUT", Api.APPLICATIONS, manifest);
    }

    /** The same for a schedule or a queue. */
    String apply(String kind, Manifest manifest) {
        return send("PUT", route(kind), manifest);
    }

    void act(ApplicationKey key, String action) {
        act(ObjectKey.of(key), action);
    }

    void act(ObjectKey key, String action) {
        send("POST", path(key) + "/" + action, "");
    }

    void delete(ApplicationKey key) {
        delete(ObjectKey.of(key));
    }

    void delete(ObjectKey key) {
        send("DELETE", path(key), "");
    }

    void removeUnknownDriver(ApplicationKey key) {
        send("DELETE", UNKNOWN_DRIVERS + "/" + key, "");
    }

    /** Twice, and under keys that are not the application's. Returns the request's id. */
    String publish(Manifest manifest, Mode mode) {
        return publishTwice(id -> new SubmitRequested(id, mode, null, manifest.tree(), null, Map.of(), null, null));
    }

    /** Once, and under the application's key. */
    void publish(ApplicationKey key, Manifest manifest) {
        String id = UUID.randomUUID().toString();
        stoker.records()
                .publish(
                        Topic.SUBMIT,
                        key.toString(),
                        new SubmitRequested(id, null, null, manifest.tree(), null, Map.of(), null, null));
        witness.acknowledged.add(id);
    }

    /** An action by Kafka, also twice. */
    void publish(ObjectKey key, String action, Map<String, String> parameters) {
        publishTwice(
                id -> new ActionRequested(id, key.kind(), key.namespace(), key.name(), action, null, null, parameters));
    }

    private String publishTwice(Function<String, Request> withId) {
        String id = UUID.randomUUID().toString();
        Request request = withId.apply(id);
        stoker.records().publish(Topic.SUBMIT, id, request);
        witness.acknowledged.add(id);
        stoker.records().publish(Topic.SUBMIT, null, request);
        return id;
    }

    static String route(String kind) {
        return "/api/v1/" + kind;
    }

    private static String path(ObjectKey key) {
        return route(key.kind()) + "/" + key.namespacedName();
    }

    private String send(String method, String path, Object body) {
        String id = UUID.randomUUID().toString();
        AtomicInteger next = new AtomicInteger(turn.incrementAndGet());
        Pace.await(method + " " + path)
                .ignoreException(UncheckedIOException.class)
                .until(
                        () -> gateway(next.incrementAndGet())
                                .with("Stoker-Request-Id", id)
                                .send(method, path, body),
                        reply -> reply.code() != 503 && reply.code() != 429)
                .expect(200, 201, 202);
        witness.acknowledged.add(id);
        return id;
    }

    private Api gateway(int turn) {
        List<ServiceProcess> gateways = stoker.processes(Service.GATEWAY);
        return new Api(gateways.get(turn % gateways.size()).url());
    }
}
