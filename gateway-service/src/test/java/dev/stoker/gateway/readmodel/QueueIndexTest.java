package dev.stoker.gateway.readmodel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.QueuePlace;
import dev.stoker.gateway.testing.App;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class QueueIndexTest {
    private final QueueIndex index = new QueueIndex();
    private final Map<String, QueuePlace> places = new HashMap<>();

    private static ObjectKey key(String name) {
        return new ObjectKey(ObjectKey.APPLICATIONS, "etl", name);
    }

    @Test
    void afterAnyChangesEachPositionIsThatOfAFreshSort() {
        Random random = new Random(18);
        for (int step = 0; step < 60_000; step++) {
            String name = "job-" + random.nextInt(25_000);
            QueuePlace place = new QueuePlace(
                    random.nextInt(20) == 0 ? "other" : "default",
                    null,
                    random.nextInt(3) - 1,
                    App.EPOCH.plusSeconds(random.nextInt(1000)),
                    random.nextInt(20) == 0 ? App.EPOCH : null,
                    App.CHARGE);
            boolean leaves = random.nextInt(20) == 0;
            index.apply(key(name), leaves ? places.remove(name) : places.put(name, place), leaves ? null : place);
        }

        List<String> waiting = places.keySet().stream()
                .filter(name -> places.get(name).name().equals("default")
                        && places.get(name).admittedAt() == null)
                .sorted(Comparator.comparing((String name) -> -places.get(name).priority())
                        .thenComparing(name -> places.get(name).since())
                        .thenComparing(name -> name))
                .toList();
        assertThat(waiting.stream()
                        .map(name -> index.position(key(name), places.get(name)))
                        .toList())
                .hasSizeGreaterThan(19_000)
                .isEqualTo(IntStream.rangeClosed(1, waiting.size()).boxed().toList());
        assertThat(index.waitingSince(QueueIndex.key("etl", "default"))).contains(App.EPOCH);
    }
}
