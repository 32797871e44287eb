package dev.stoker.watcher;

import dev.stoker.events.Preemption;
import dev.stoker.watcher.delivery.PreemptionTopic;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** A topic in memory that refuses all writers but the latest, and fails on demand. */
public class FakePreemptionTopic implements PreemptionTopic {
    public final List<Preemption> events = new CopyOnWriteArrayList<>();
    public final AtomicInteger writesToRefuse = new AtomicInteger();
    public final AtomicInteger answersToLose = new AtomicInteger();
    private final AtomicInteger latest = new AtomicInteger();

    @Override
    public Writer open(Consumer<Preemption> written) {
        int mine = latest.incrementAndGet();
        events.forEach(written);
        return new Writer() {
            @Override
            public void write(List<Preemption> preemptions) {
                if (mine != latest.get() || writesToRefuse.getAndDecrement() > 0) {
                    throw new IllegalStateException("refused");
                }
                events.addAll(preemptions);
                if (answersToLose.getAndDecrement() > 0) {
                    throw new IllegalStateException("no answer");
                }
            }

            @Override
            public void close() {}
        };
    }
}
