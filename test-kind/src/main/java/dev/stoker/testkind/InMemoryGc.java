package dev.stoker.testkind;

import dev.stoker.engine.Decision;
import dev.stoker.engine.Engine;
import dev.stoker.engine.InMemoryStores;
import dev.stoker.engine.Input;
import dev.stoker.engine.Message;
import dev.stoker.engine.Output;
import dev.stoker.engine.intake.Intake;
import dev.stoker.engine.intake.Origin;
import dev.stoker.engine.intake.Parsed;
import dev.stoker.engine.kind.KindController;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Topic;
import dev.stoker.spec.ReaderSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/** The real intake and engine with the registered kinds, over stores and timers in memory. Applications are not among them. */
public final class InMemoryGc {
    private final InMemoryStores stores = new InMemoryStores();
    private final NavigableSet<Decision.Wakeup> timers =
            new TreeSet<>(Comparator.comparing(Decision.Wakeup::due).thenComparing(Decision.Wakeup::target));
    private final Engine engine;
    private final Consumer<Output> published;
    private Instant now;
    private long serial;

    /** @param published gets every record that gc would publish, on the caller's thread */
    public InMemoryGc(Instant start, Consumer<Output> published) {
        this.now = start;
        this.published = published;
        this.engine = new Engine(KindController.registered(ReaderSettings.DEFAULT, () -> "uid-" + ++serial));
    }

    /** Decides on a record of the submit topic, and on all messages that follow from it. */
    public synchronized void submit(byte[] value) {
        take(Topic.SUBMIT, value);
    }

    /** Lets time pass, and fires the timers of objects as they come due. */
    public synchronized void pass(Duration time) {
        Instant end = now.plus(time);
        while (!timers.isEmpty() && !timers.first().due().isAfter(end)) {
            Decision.Wakeup timer = Objects.requireNonNull(timers.pollFirst());
            now = timer.due();
            ObjectKey.parse(timer.target()).ifPresent(key -> decide(new Input.Tick(key)));
        }
        now = end;
    }

    public synchronized Set<Decision.Entry> stored() {
        return stores.entries();
    }

    private void take(Topic topic, byte[] value) {
        Parsed parsed =
                Intake.read(engine, topic, value, new Origin(topic.named(""), 0, ++serial, now.toEpochMilli()), now);
        if (parsed instanceof Parsed.Accepted accepted) {
            decide(accepted.input() instanceof Message.Announcement to ? to.reaching(0, 1) : accepted.input());
        } else if (parsed instanceof Parsed.Refused refused && refused.answer() != null) {
            published.accept(new Output(Topic.EVENTS, refused.answer().requestId(), refused.answer()));
        }
    }

    private void decide(Input input) {
        Decision decision = engine.decide(stores, input, now);
        stores.write(decision.writes());
        decision.cancelledTimers().forEach(timers::remove);
        timers.addAll(decision.timers());
        decision.outputs().forEach(published);
        decision.messages().forEach(message -> take(Topic.REKEYED, RecordJson.write(message)));
    }
}
