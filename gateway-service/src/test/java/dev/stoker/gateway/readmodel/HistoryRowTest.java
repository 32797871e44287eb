package dev.stoker.gateway.readmodel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.RecordJson;
import dev.stoker.gateway.testing.App;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HistoryRowTest {

    private final App app = new App("ns", "etl");
    private final HistoryRow row = new HistoryRow("ns/etl");

    private HistoryRow.EventLine line(String message) {
        ApplicationEvent event = app.event(App.EPOCH, message);
        return new HistoryRow.EventLine(event.uid(), event.sequence(), RecordJson.write(event));
    }

    private List<Long> sequences() throws Exception {
        List<Long> sequences = new ArrayList<>();
        for (byte[] json : row.lines()) {
            sequences.add(
                    RecordJson.read(json, ApplicationEvent.class).orElseThrow().sequence());
        }
        return sequences;
    }

    @Test
    void aBatchThatIsHandedInAgainAddsNothing() throws Exception {
        List<HistoryRow.EventLine> first = List.of(line("a"), line("b\u0085"));
        List<HistoryRow.EventLine> second = List.of(line("c"));

        Stream.of(first, first, second, second).forEach(row::append);

        assertThat(sequences()).containsExactly(1L, 2L, 3L);
    }

    @Test
    void aScheduleKeepsFewerEventsThanAnApplication() {
        HistoryRow schedule = new HistoryRow("/schedules/ns/nightly");

        schedule.append(Stream.generate(() -> line("short")).limit(2000).toList());

        assertThat(schedule.lines()).hasSize(HistoryRow.MAX_OBJECT_EVENTS);
    }

    @Test
    void aLongHistoryKeepsItsFirstEventAndItsLatest() throws Exception {
        row.append(Stream.generate(() -> line("short")).limit(2000).toList());
        assertThat(sequences())
                .hasSize(HistoryRow.MAX_EVENTS)
                .startsWith(1L, 1502L)
                .endsWith(2000L);

        row.append(Stream.generate(() -> line("x".repeat(100_000))).limit(5).toList());
        assertThat(sequences()).containsExactly(1L, 2004L, 2005L);
    }
}
