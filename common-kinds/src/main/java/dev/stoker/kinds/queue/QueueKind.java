package dev.stoker.kinds.queue;

import dev.stoker.engine.Message;
import dev.stoker.engine.kind.Effects;
import dev.stoker.engine.kind.Kind;
import dev.stoker.engine.kind.KindNames;
import dev.stoker.engine.kind.ManifestContext;
import dev.stoker.engine.kind.Trigger;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.QueueStatus.Limits;
import dev.stoker.events.Topic;
import dev.stoker.kinds.queue.QueueMessage.Epoch;
import dev.stoker.kinds.queue.QueueState.Census;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.kubernetes.Names;
import dev.stoker.spec.kubernetes.Sizes;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * SparkQueue. It alone grants places, and records each in the transaction that tells the application, so none is granted twice.
 *
 * <p>A queue that is new, or may have lost messages, takes a census. It forgets its members and announces a new epoch, which
 * makes every application of its own claim again with what it has. It admits none until all partitions are through.
 */
public final class QueueKind implements Kind<Limits, QueueState> {
    public static final KindNames NAMES =
            new KindNames("stoker.dev", "v1", "SparkQueue", "sparkqueues", QueueStatus.KIND, Topic.QUEUES, Set.of());

    /** The most that may run, and the most that may wait. One transaction must be able to forget them all. */
    static final int MAX_MEMBERS = 20_000;

    private static final long MEBIBYTE = 1 << 20;

    /** A gc of an earlier release drops an announcement. */
    private static final Duration ANNOUNCE_AGAIN = Duration.ofSeconds(30);

    private static final Epoch UNANNOUNCED = new Epoch("");

    /** The {@code maxWaiting} that is in force. */
    public static int mostWaiting(Limits limits) {
        return Objects.requireNonNullElse(limits.maxWaiting(), MAX_MEMBERS);
    }

    @Override
    public KindNames names() {
        return NAMES;
    }

    @Override
    public Class<Limits> specType() {
        return Limits.class;
    }

    @Override
    public Class<QueueState> stateType() {
        return QueueState.class;
    }

    @Override
    public Limits readSpec(Field spec, ManifestContext context) {
        Field name = context.metadata().get("name");
        if (String.valueOf(name.word()).length() > Names.LABEL_LENGTH) {
            name.unexpected("at most " + Names.LABEL_LENGTH + " characters, since a label names the queue");
        }
        Long memory = Sizes.amount(
                spec.get(
                        "memory",
                        "The most memory that the running applications may request together, such as 800Gi. Default: no limit."),
                false,
                "1Ei");
        if (memory != null && memory < MEBIBYTE) {
            spec.get("memory")
                    .unexpected("a size with its unit, such as 800Mi or 800Gi (to Kubernetes, m is a thousandth)");
        }
        return new Limits(
                count(spec.get("maxApplications", "The most applications that run at once. Default: no limit.")),
                Sizes.amount(
                        spec.get(
                                "cpu",
                                "The most CPU that the running applications may request together, such as 200. Default: no limit."),
                        true,
                        "1000000000"),
                memory,
                count(spec.get("maxWaiting", "The most applications that may wait. Any more are refused.")));
    }

    @Override
    public boolean announces() {
        return true;
    }

    @Override
    public QueueState initialState(Limits limits) {
        return QueueState.empty(UNANNOUNCED, null);
    }

    @Override
    public QueueState reconcile(Limits limits, QueueState before, Trigger trigger, Effects effects) {
        QueueState state = before;
        if (state.epoch().equals(UNANNOUNCED) || trigger instanceof Trigger.MessagesLost) {
            state = beginCensus(state.epoch(), effects);
        } else if (trigger instanceof Trigger.Swept swept) {
            state = continueCensus(state, swept.announcement());
        } else if (trigger instanceof Trigger.SpecApplied) {
            state = state.withFrontStale(true);
        }
        Census census = state.census();
        if (census != null && effects.reached(census.announcedAt().plus(ANNOUNCE_AGAIN))) {
            effects.announce(state.epoch());
            state = state.withCensus(new Census(census.done(), effects.now()));
            var unused = effects.reached(effects.now().plus(ANNOUNCE_AGAIN));
        }
        Admissions admissions = new Admissions(limits, state, effects);
        if (trigger instanceof Trigger.Received received) {
            admissions.take(received.notice().from(), received.notice().body(QueueMessage.class));
        }
        return admissions.settle();
    }

    @Override
    public boolean inEffect(QueueState state) {
        return state.census() == null;
    }

    @Override
    public QueueStatus status(Limits limits, QueueState state) {
        return QueueDocument.of(limits, state);
    }

    /** The time keeps it from repeating an epoch that a restore has made it forget. */
    private static QueueState beginCensus(Epoch last, Effects effects) {
        Epoch epoch = new Epoch(effects.uid() + "/" + effects.now() + "/"
                + Integer.toHexString(last.id().hashCode()));
        effects.entries().clear();
        effects.announce(epoch);
        return QueueState.empty(epoch, new Census(List.of(), effects.now()));
    }

    private static QueueState continueCensus(QueueState state, Message.Announcement swept) {
        Census census = state.census();
        if (census == null
                || swept.body() == null
                || !swept.body().path("id").asText().equals(state.epoch().id())) {
            return state;
        }
        List<Integer> done = Stream.concat(census.done().stream(), Stream.of(swept.partition()))
                .distinct()
                .toList();
        return done.size() < swept.partitions()
                ? state.withCensus(new Census(done, census.announcedAt()))
                : state.withCensus(null).withFrontStale(true);
    }

    private static @Nullable Integer count(Field field) {
        Long number = field.number(0, MAX_MEMBERS);
        return number == null ? null : number.intValue();
    }
}
