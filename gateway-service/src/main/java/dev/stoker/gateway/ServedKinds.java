package dev.stoker.gateway;

import dev.stoker.engine.kind.Kind;
import dev.stoker.engine.kind.KindNames;
import dev.stoker.engine.kind.Kinds;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.Status;
import dev.stoker.events.Topic;
import dev.stoker.kinds.queue.QueueKind;
import dev.stoker.kinds.schedule.ScheduleKind;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The kinds that the gateway serves. The names of each give its routes, its rights, its read model and its watch. */
public final class ServedKinds {
    /** Rights on applications may be in other API groups too: see the setting {@code stoker.auth.api-groups}. */
    public static final KindNames APPLICATIONS = new KindNames(
            "sparkoperator.k8s.io",
            "v1beta2",
            "SparkApplication",
            "sparkapplications",
            ObjectKey.APPLICATIONS,
            Topic.STATUS,
            Set.of("stop", "restart", "suspend", "resume"));

    public static final KindNames SCHEDULES = ScheduleKind.NAMES;
    public static final KindNames QUEUES = QueueKind.NAMES;

    /** Every kind but applications. */
    public static final List<Kind<?, ?>> REGISTERED = Kinds.registered();

    public static final List<KindNames> ALL = Stream.concat(
                    Stream.of(APPLICATIONS), REGISTERED.stream().map(Kind::names))
            .toList();

    private ServedKinds() {}

    /** Empty for a kind of a later release. */
    public static Optional<KindNames> of(ObjectKey key) {
        return ALL.stream().filter(kind -> kind.route().equals(key.kind())).findFirst();
    }

    /** Empty for applications. */
    public static Optional<Kind<?, ?>> registered(String route) {
        return REGISTERED.stream()
                .filter(kind -> kind.names().route().equals(route))
                .findFirst();
    }

    /** The names of an action's query parameters. */
    public static Set<String> parameters(KindNames kind, String action) {
        return registered(kind.route()).stream()
                .flatMap(registered -> registered.parameters(action).stream())
                .collect(Collectors.toUnmodifiableSet());
    }

    public static boolean isApplication(ObjectKey key) {
        return key.kind().equals(ObjectKey.APPLICATIONS);
    }

    public static ObjectKey keyOf(Status status) {
        return status instanceof ObjectStatus object
                ? object.key()
                : new ObjectKey(ObjectKey.APPLICATIONS, status.namespace(), status.name());
    }
}
