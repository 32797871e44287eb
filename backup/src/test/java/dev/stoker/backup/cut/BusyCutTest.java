package dev.stoker.backup.cut;

import static dev.stoker.backup.cut.FakeLog.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.backup.cut.Log.Partition;
import dev.stoker.backup.topics.Entry;
import dev.stoker.backup.topics.StateTopic;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Seeded histories in which a gc for each partition never rests, aborts some transactions, and passes requests on. */
class BusyCutTest {
    private static final int APPLICATIONS = 30;
    private static final List<StateTopic> TABLES = List.of(
            StateTopic.APPLICATION_STORE,
            StateTopic.SPEC_STORE,
            StateTopic.STATUS,
            StateTopic.SPECS,
            StateTopic.DRIVERS);

    @Test
    void eachApplicationIsWholeAndEachAcknowledgedRequestIsSavedOnce() {
        int pending = 0;
        int decidedMeanwhile = 0;
        for (int seed = 0; seed < 150; seed++) {
            World world = new World(new Random(seed));
            IntStream.range(0, 500).forEach(step -> world.step());
            List<String> acknowledged = List.copyOf(world.sent);
            int decidedBefore = world.decided;

            Saved saved = Saved.of(world.log);

            requireWhole(saved, seed);
            List<String> kept = new ArrayList<>(saved.values(StateTopic.EVENTS));
            decidedMeanwhile += kept.size() - decidedBefore;
            saved.values(StateTopic.SUBMIT).forEach(request -> kept.add(id(request)));
            assertThat(kept).as("seed %d", seed).doesNotHaveDuplicates().containsAll(acknowledged);
            pending += saved.summary().pendingRequests();
        }
        assertThat(pending).as("requests saved as pending").isPositive();
        assertThat(decidedMeanwhile).as("decisions during the backups").isGreaterThan(1000);
    }

    private static void requireWhole(Saved saved, int seed) {
        Map<String, String> stored = saved.table(StateTopic.APPLICATION_STORE);
        TABLES.forEach(topic ->
                assertThat(saved.table(topic)).as("%s, seed %d", topic, seed).isEqualTo(stored));
        Map<String, String> lastEvents = new HashMap<>();
        saved.in(StateTopic.EVENTS).forEach(event -> lastEvents.put(event.key(), Saved.text(event)));
        assertThat(lastEvents).as("seed %d", seed).isEqualTo(stored);
        List<String> receipts = saved.in(StateTopic.EVENTS).stream()
                .map(event -> event.key() + "/request/" + Saved.text(event))
                .toList();
        assertThat(saved.table(StateTopic.RECEIPT_STORE).keySet()).containsExactlyInAnyOrderElementsOf(receipts);
        assertThat(saved.table(StateTopic.TIMER_STORE)).hasSameSizeAs(receipts);
    }

    private static String id(String request) {
        return Saved.json(request).get("requestId").asText();
    }

    private static final class World {
        final FakeLog log = new FakeLog();
        final List<String> sent = new ArrayList<>();
        int decided;

        private final Random random;
        private final List<Deque<Runnable>> threads = new ArrayList<>();
        private final int oneRequestIn;

        World(Random random) {
            this.random = random;
            this.oneRequestIn = 10 + random.nextInt(40);
            IntStream.range(0, FakeLog.PARTITIONS).forEach(number -> threads.add(new ArrayDeque<>()));
            log.meanwhile = () -> IntStream.range(0, random.nextInt(6)).forEach(step -> step());
        }

        void step() {
            if (random.nextInt(oneRequestIn) == 0) {
                String id = Integer.toString(sent.size());
                String request =
                        "{\"type\":\"StopRequested\",\"requestId\":\"%s\",\"namespace\":\"n\",\"name\":\"a%d\"}"
                                .formatted(id, random.nextInt(APPLICATIONS));
                log.append(
                        new Partition(StateTopic.SUBMIT, random.nextInt(FakeLog.PARTITIONS)),
                        entry(StateTopic.SUBMIT, null, request));
                sent.add(id);
            }
            int number = random.nextInt(FakeLog.PARTITIONS);
            if (threads.get(number).isEmpty()) {
                begin(new Partition(random.nextBoolean() ? StateTopic.SUBMIT : StateTopic.REKEYED, number));
            } else {
                threads.get(number).poll().run();
            }
        }

        private void begin(Partition input) {
            long offset = log.offsets.getOrDefault(input, 0L);
            while (offset < log.stableEnd(input) && log.at(input, offset) == null) {
                offset++;
            }
            if (offset == log.stableEnd(input)) {
                return;
            }
            String request = Saved.text(log.at(input, offset));
            JsonNode json = Saved.json(request);
            String key = "n/" + json.get("name").asText();
            String id = id(request);
            boolean commits = random.nextInt(8) > 0;
            List<Entry> entries = new ArrayList<>(List.of(entry(StateTopic.REKEYED, key, request)));
            if (FakeLog.home(entries.get(0)).number() == input.number()) {
                entries.clear();
                TABLES.forEach(topic -> entries.add(entry(topic, key, id)));
                entries.add(entry(StateTopic.EVENTS, key, id));
                entries.add(entry(StateTopic.RECEIPT_STORE, key + "/request/" + id, "{}"));
                entries.add(entry(StateTopic.TIMER_STORE, "000000000000001 " + key + "/request/" + id, "1"));
                decided += commits ? 1 : 0;
            }
            threads.set(input.number(), log.transaction(entries, Map.of(input, offset + 1), commits));
        }
    }
}
