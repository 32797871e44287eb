package dev.stoker.gateway.watch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.RecordJson;
import dev.stoker.events.State;
import dev.stoker.events.Status;
import dev.stoker.gateway.readmodel.ListFilter;
import dev.stoker.gateway.readmodel.StatusChange;
import dev.stoker.gateway.readmodel.StatusIndex;
import dev.stoker.gateway.readmodel.WatchPosition;
import dev.stoker.gateway.testing.App;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StatusWatchTest {

    private static final Clock CLOCK = Clock.fixed(App.EPOCH, ZoneOffset.UTC);

    private record Event(String name, String id, JsonNode data) {
        @Override
        public String toString() {
            return data == null || data.isEmpty()
                    ? name
                    : (name + " " + data.get("name").asText() + " "
                                    + data.path("state").asText())
                            .strip();
        }
    }

    /** A gateway that has read the status topic up to some record. */
    private final class Replica {
        final StatusIndex index = new StatusIndex();
        final Map<ObjectKey, ApplicationStatus> documents = new HashMap<>();
        final List<WatchBuffer> buffers = new ArrayList<>();
        int read;

        Replica read(int upTo) {
            for (; read < upTo; read++) {
                ObjectKey key = keys.get(read);
                documents.put(key, topic.get(read));
                StatusChange change = index.apply(key, topic.get(read), Math.floorMod(key.hashCode(), 3), read, size);
                buffers.forEach(buffer -> buffer.offer(change));
            }
            return this;
        }

        Replica readAll() {
            return read(topic.size());
        }

        StatusWatch watch(String states, String from) {
            ListFilter filter = ListFilter.parse(name -> name.equals("state") ? List.of(states) : List.of());
            WatchBuffer buffer = new WatchBuffer(filter);
            buffers.add(buffer);
            StatusWatch.WatchSource source = new StatusWatch.WatchSource(
                    index,
                    wanted -> wanted.stream()
                            .<Status>map(documents::get)
                            .filter(Objects::nonNull)
                            .toList(),
                    CLOCK);
            return new StatusWatch(
                    source,
                    filter,
                    buffer,
                    "ns"::equals,
                    status -> status,
                    from == null ? null : WatchPosition.parse(from).orElseThrow());
        }
    }

    private final List<ObjectKey> keys = new ArrayList<>();
    private final List<ApplicationStatus> topic = new ArrayList<>();
    private final Replica replica = new Replica();
    private final App a = new App("ns", "a");
    private final App b = new App("ns", "b");
    private int size = 500;

    private void publish(ApplicationStatus... statuses) {
        for (ApplicationStatus status : statuses) {
            keys.add(ObjectKey.of(status.key()));
            topic.add(status);
        }
    }

    private void remove(ObjectKey key) {
        keys.add(key);
        topic.add(null);
    }

    private static List<Event> step(StatusWatch watch, boolean heartbeat) throws IOException {
        List<Event> events = new ArrayList<>();
        for (String block : new String(watch.next(heartbeat), UTF_8).split("\n\n", -1)) {
            Map<String, String> fields = new HashMap<>();
            block.lines()
                    .forEach(line ->
                            fields.put(line.substring(0, line.indexOf(':')), line.substring(line.indexOf(':') + 2)));
            if (!fields.isEmpty()) {
                JsonNode data = fields.containsKey("data") ? RecordJson.mapper().readTree(fields.get("data")) : null;
                events.add(new Event(fields.getOrDefault("event", "heartbeat"), fields.get("id"), data));
            }
        }
        return events;
    }

    private static List<Event> drain(StatusWatch watch) throws IOException {
        List<Event> all = new ArrayList<>();
        for (List<Event> some = step(watch, false); !some.isEmpty(); some = step(watch, false)) {
            all.addAll(some);
        }
        return all;
    }

    @Test
    void aNewWatchGetsWhatMatchesAndThenEveryChange() throws IOException {
        publish(a.accepted(), a.running(), b.succeeded(true), new App("hidden", "c").running());
        StatusWatch watch = replica.readAll().watch("ACCEPTED,RUNNING", null);
        assertThat(drain(watch)).hasToString("[status a RUNNING, synced]");

        publish(b.accepted(), b.running(), a.succeeded(true), a.succeeded(true));
        remove(ObjectKey.of(b.key));
        replica.readAll();

        assertThat(drain(watch)).hasToString("[status b ACCEPTED, status b RUNNING, left a, removed b]");
        assertThat(step(watch, true)).hasToString("[heartbeat]");
    }

    @Test
    void aReplicaThatLagsRepeatsNothingThatTheReaderHasSeen() throws IOException {
        publish(a.accepted(), a.running(), a.succeeded(true));
        String id = drain(replica.read(2).watch("", null)).get(0).id();
        Replica lagging = new Replica();
        StatusWatch resumed = lagging.watch("", id);
        assertThat(drain(resumed)).hasToString("[synced]");

        lagging.readAll();

        assertThat(drain(resumed)).hasToString("[status a SUCCEEDED]");
    }

    @Test
    void aSlowReaderGetsTheLatestOfEachInsteadOfAQueue() throws IOException {
        StatusWatch watch = replica.watch("", null);
        drain(watch);
        IntStream.range(0, 2000).forEach(i -> publish(a.running(), b.running()));
        publish(a.succeeded(true));
        remove(ObjectKey.of(b.key));
        replica.readAll();

        assertThat(drain(watch)).hasToString("[status a SUCCEEDED, removed b, synced]");
    }

    @Test
    void aPositionThatIsTooOldOrFromAnotherKafkaStartsOver() throws IOException {
        publish(a.running());
        replica.readAll();
        String expected = "[reset, status a RUNNING, synced]";
        assertThat(drain(replica.watch("", replica.index.position().text(App.EPOCH.minus(Duration.ofHours(13))))))
                .hasToString(expected);

        StatusWatch foreign =
                replica.watch("", WatchPosition.START.with(2, 9999).text(App.EPOCH));
        drain(foreign);
        assertThat(step(foreign, true)).hasToString(expected);

        String id = replica.index.position().text(App.EPOCH);
        IntStream.rangeClosed(0, 10_000).forEach(i -> remove(new ObjectKey(ObjectKey.APPLICATIONS, "ns", "gone-" + i)));
        assertThat(drain(replica.readAll().watch("", id))).hasToString(expected);
    }

    @Test
    void aReaderThatBreaksOffAnywhereAndResumesAnywhereEndsWithTheTruthAndNeverGoesBack() throws IOException {
        size = 40_000;
        for (int seed = 0; seed < 30; seed++) {
            Random random = new Random(seed);
            keys.clear();
            topic.clear();
            List<App> apps = IntStream.range(0, 12)
                    .mapToObj(i -> new App("ns", "app-" + i))
                    .toList();
            List<Replica> replicas = List.of(new Replica(), new Replica());
            View view = new View();
            StatusWatch watch = replicas.get(0).watch("RUNNING", null);
            for (int turn = 0; turn < 300; turn++) {
                App app = apps.get(random.nextInt(apps.size()));
                Replica some = replicas.get(random.nextInt(2));
                switch (random.nextInt(10)) {
                    case 0 -> remove(ObjectKey.of(app.key));
                    case 1 -> some.read(some.read + random.nextInt(topic.size() - some.read + 1));
                    case 2 -> step(watch, false).forEach(view::take);
                    case 3 -> {
                        step(watch, false).stream().limit(random.nextInt(4)).forEach(view::take);
                        watch = some.watch("RUNNING", view.id);
                    }
                    default -> publish(app.in(random.nextBoolean() ? State.RUNNING : State.FAILED));
                }
            }
            replicas.forEach(Replica::readAll);
            drain(watch).forEach(view::take);

            Map<String, Long> truth = new HashMap<>();
            replicas.get(0).documents.values().stream()
                    .filter(status -> status != null && status.state() == State.RUNNING)
                    .forEach(status -> truth.put(status.name(), status.revision()));
            assertThat(view.shown).as("seed %d", seed).isEqualTo(truth);
        }
    }

    /** What a reader makes of the events. */
    private static final class View {
        final Map<String, Long> shown = new HashMap<>();
        final Map<String, Long> newest = new HashMap<>();
        String id;

        void take(Event event) {
            id = event.id();
            if (event.data() != null) {
                String name = event.data().get("name").asText();
                shown.remove(name);
                if (event.name().equals("status")) {
                    long revision = event.data().get("revision").asLong();
                    assertThat(revision).isGreaterThan(newest.getOrDefault(name, 0L));
                    newest.put(name, revision);
                    shown.put(name, revision);
                }
            }
        }
    }
}
