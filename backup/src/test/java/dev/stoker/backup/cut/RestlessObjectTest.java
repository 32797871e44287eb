package dev.stoker.backup.cut;

import static dev.stoker.backup.cut.FakeLog.entry;
import static dev.stoker.backup.topics.StateTopic.APPLICATION_STORE;
import static dev.stoker.backup.topics.StateTopic.EVENTS;
import static dev.stoker.backup.topics.StateTopic.RECEIPT_STORE;
import static dev.stoker.backup.topics.StateTopic.SCHEDULES;
import static dev.stoker.backup.topics.StateTopic.TIMER_STORE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.backup.topics.Entry;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Seeded histories of a schedule that each transaction changes, and whose state is the number of the last one. */
class RestlessObjectTest {
    private static final String KEY = "/schedules/n/s";

    @Test
    void itsStateHasItsTimerAndEntryAndNoReceiptOrEventIsAheadOfIt() {
        int cutInSteps = 0;
        for (int seed = 0; seed < 100; seed++) {
            Saved saved = Saved.of(new World(new Random(seed), Integer.MAX_VALUE).log);

            int state = Integer.parseInt(saved.table(APPLICATION_STORE).get(KEY));
            Map<String, String> receipts = saved.table(RECEIPT_STORE);
            assertThat(saved.table(TIMER_STORE)).as("seed %d", seed).containsKey(timer(state));
            assertThat(Integer.parseInt(receipts.remove(KEY + "/entry/ticks"))).isGreaterThanOrEqualTo(state);
            assertThat(receipts.values()).isNotEmpty().allMatch(number -> Integer.parseInt(number) <= state);
            assertThat(saved.values(EVENTS)).isNotEmpty().allMatch(number -> Integer.parseInt(number) <= state);
            cutInSteps += saved.values(EVENTS).size() < state ? 1 : 0;
        }
        assertThat(cutInSteps).isPositive();
    }

    @Test
    void whenItIsRemovedAtAnyMomentItLeavesNoStatus() {
        int removed = 0;
        for (int lifetime = 1; lifetime < 200; lifetime++) {
            Saved saved = Saved.of(new World(new Random(lifetime), lifetime).log);

            assertThat(saved.table(APPLICATION_STORE).keySet())
                    .containsAll(saved.table(SCHEDULES).keySet());
            removed += 1 - saved.summary().schedules();
        }
        assertThat(removed).isBetween(1, 198);
    }

    private static String timer(int number) {
        return "%015d %s".formatted(number, KEY);
    }

    private static final class World {
        final FakeLog log = new FakeLog();

        private Deque<Runnable> steps = new ArrayDeque<>();
        private int number;

        World(Random random, int lifetime) {
            log.meanwhile = () -> {
                for (int left = random.nextInt(1, 8); left > 0; left--) {
                    if (steps.isEmpty() && number <= lifetime) {
                        List<Entry> entries = new ArrayList<>(++number > lifetime ? removal() : change());
                        Collections.shuffle(entries, random);
                        steps = log.transaction(entries, Map.of(), true);
                    }
                    if (!steps.isEmpty()) {
                        steps.poll().run();
                    }
                }
            };
        }

        private List<Entry> change() {
            String value = Integer.toString(number);
            return List.of(
                    entry(APPLICATION_STORE, KEY, value),
                    entry(SCHEDULES, KEY, value),
                    entry(EVENTS, KEY, value),
                    entry(RECEIPT_STORE, KEY + "/request/" + value, value),
                    entry(RECEIPT_STORE, KEY + "/entry/ticks", value),
                    entry(TIMER_STORE, timer(number - 1), null),
                    entry(TIMER_STORE, timer(number), "1"));
        }

        private List<Entry> removal() {
            return List.of(entry(APPLICATION_STORE, KEY, null), entry(SCHEDULES, KEY, null));
        }
    }
}
