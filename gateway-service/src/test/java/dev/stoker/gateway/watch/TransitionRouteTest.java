package dev.stoker.gateway.watch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ArchivedApplication;
import dev.stoker.events.Reason;
import dev.stoker.events.RecordJson;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.gateway.readmodel.Transition;
import dev.stoker.gateway.testing.App;
import dev.stoker.gateway.testing.Client;
import dev.stoker.gateway.testing.GatewayFixture;
import io.quarkus.test.junit.QuarkusTest;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class TransitionRouteTest extends GatewayFixture {

    private static final String TRANSITIONS = "/api/v1/transitions";

    private final List<BufferedReader> open = new ArrayList<>();
    private String lastId;

    @AfterEach
    void hangUp() throws IOException {
        for (BufferedReader stream : open) {
            stream.close();
        }
    }

    @Test
    void aFailureComesOnceHoweverOftenItsStatusChanges() throws IOException {
        App app = running("etl");
        BufferedReader failures = synced(admin, "&state=FAILED");

        happen(app, "OutOfMemory", State.FAILED);
        happen(app, "Failed", State.FAILED);
        broker.statuses(app.in(State.FAILED), app.in(State.FAILED));
        happen(app, "Expired", State.FAILED);
        happen(running("other"), "DriverError", State.FAILED);

        assertThat(next(failures))
                .extracting(Transition::name, Transition::previousState, Transition::reason, Transition::uid)
                .containsExactly("etl", State.RUNNING, Reason.OUT_OF_MEMORY, app.uid);
        assertThat(next(failures).name()).isEqualTo("other");
    }

    @Test
    void aReaderThatResumesGetsTheStatesThatWereLeftMeanwhileAndNoneTwice() throws IOException {
        App app = running("etl");
        BufferedReader first = synced(admin, "");
        String beginning = lastId;
        happen(app, "DriverError", State.FAILED);
        assertThat(next(first).state()).isEqualTo(State.FAILED);

        happen(app, "RestartRequested", State.RESTARTING);
        happen(app, "DriverRequested", State.ACCEPTED);
        BufferedReader resumed = stream(admin.with("Last-Event-ID", lastId), "&since=" + beginning);

        assertThat(List.of(next(resumed), next(resumed)))
                .extracting(Transition::state)
                .containsExactly(State.RESTARTING, State.ACCEPTED);
        assertThat(resumed.readLine()).isEmpty();
        assertThat(resumed.readLine()).isEqualTo("event: synced");
        assertThat(next(stream(admin, "&reason=DriverError&since=" + beginning)).state())
                .isEqualTo(State.FAILED);
    }

    @Test
    void labelsSelectAnApplicationBeforeItsStatusHasComeAndAfterItIsGone() throws IOException {
        BufferedReader ads = synced(admin, "&label=team=ads");
        String beginning = lastId;
        running("unlabelled");
        App app = new App(namespace, "etl").label("team", "ads");
        broker.append(Topic.EVENTS, app.key, app.event(Instant.now(), "Submitted", "", State.ACCEPTED));
        assertThat(ads.lines().anyMatch(": heartbeat"::equals)).isTrue();
        broker.statuses(app.accepted());

        assertThat(next(ads).labels()).containsEntry("team", "ads");

        broker.tombstone(Topic.STATUS, app.key);
        ApplicationStatus last = app.in(State.STOPPED).withRemovedAt(Instant.now());
        broker.append(Topic.EVENTS, app.key, new ArchivedApplication(namespace, "etl", app.uid, last));

        assertThat(next(stream(admin, "&label=team=ads&since=" + beginning)).uid())
                .isEqualTo(app.uid);
    }

    @Test
    void itShowsOnlyNamespacesThatTheCallerMayWatch() throws IOException {
        Client member = stranger.as(kubernetes.member(namespace));
        BufferedReader everywhere = read(member, TRANSITIONS);
        App foreign = new App(namespace + "-other", "hidden");
        happen(foreign, "Submitted", State.ACCEPTED);
        running("own");

        assertThat(next(everywhere).name()).isEqualTo("own");
        assertThat(member.get(TRANSITIONS + "?namespace=" + foreign.key.namespace())
                        .code())
                .isEqualTo(403);
    }

    @Test
    void aPositionThatCannotBeResumedIsRefusedAndSaysWhy() throws IOException {
        running("etl");
        synced(admin, "");

        assertThat(refusal(lastId.replaceFirst("\\.\\d+", ".1000"))).contains("too old", "7 days", "list the");
        assertThat(refusal("00000000" + lastId.substring(8))).contains("lost or replaced");
        assertThat(refusal(lastId.replaceAll("-\\d+", "-999999999"))).contains("lost or replaced");
        String ofAList = admin.get(APPLICATIONS).json(200).get("position").asText();
        assertThat(admin.get(TRANSITIONS + "?since=" + ofAList).faultyField()).isEqualTo("since");
    }

    @Test
    void aWatchsParameterThatItDoesNotTakeGetsAWarning() throws IOException {
        HttpResponse<InputStream> response = admin.open(TRANSITIONS + "?state=FAILED&label=a&search=b&initial=true");
        response.body().close();

        assertThat(response.headers().allValues("Warning"))
                .singleElement()
                .asString()
                .contains("initial");
    }

    private String refusal(String id) {
        return admin.with("Last-Event-ID", id)
                .get(TRANSITIONS)
                .problem(410)
                .get("detail")
                .asText();
    }

    private App running(String name) {
        App app = new App(namespace, name);
        happen(app, "DriverRunning", State.RUNNING);
        return app;
    }

    private void happen(App app, String reason, State after) {
        broker.statuses(app.in(after));
        broker.append(Topic.EVENTS, app.key, app.event(Instant.now(), reason, "", after));
    }

    private BufferedReader read(Client client, String path) {
        BufferedReader stream =
                new BufferedReader(new InputStreamReader(client.open(path).body(), UTF_8));
        open.add(stream);
        return stream;
    }

    private BufferedReader stream(Client client, String query) {
        return read(client, TRANSITIONS + "?namespace=" + namespace + query);
    }

    private BufferedReader synced(Client client, String query) throws IOException {
        BufferedReader stream = stream(client, query);
        assertThat(stream.readLine()).isEqualTo("event: synced");
        lastId = stream.readLine().substring("id: ".length());
        return stream;
    }

    private Transition next(BufferedReader stream) throws IOException {
        assertThat(stream.lines().anyMatch("event: transition"::equals)).isTrue();
        lastId = stream.readLine().substring("id: ".length());
        return RecordJson.mapper().readValue(stream.readLine().substring("data: ".length()), Transition.class);
    }
}
