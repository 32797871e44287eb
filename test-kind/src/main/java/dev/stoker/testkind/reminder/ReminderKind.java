package dev.stoker.testkind.reminder;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.engine.kind.Effects;
import dev.stoker.engine.kind.Kind;
import dev.stoker.engine.kind.KindNames;
import dev.stoker.engine.kind.ManifestContext;
import dev.stoker.engine.kind.Trigger;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.Topic;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Node;
import dev.stoker.spec.document.Trees;
import dev.stoker.spec.kubernetes.Names;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A reminder rings once, some time after it was set. It may then create an object, and pass its text on to another reminder.
 *
 * <pre>
 * apiVersion: test.stoker.dev/v1
 * kind: Reminder
 * metadata: {name: tea}
 * spec: {afterMillis: 500, text: Tea is ready}
 * </pre>
 */
public final class ReminderKind implements Kind<ReminderKind.Spec, ReminderKind.Alarm> {
    /** A kind that ships has a topic of its own in {@link Topic}. This one must not add to Stoker's topics. */
    public static final KindNames NAMES = new KindNames(
            "test.stoker.dev", "v1", "Reminder", "reminders", "reminders", Topic.STATUS, Set.of("snooze"));

    private static final long DAY_MILLIS = 86_400_000;

    /**
     * @param creates the manifest of an application or of a reminder in the same namespace
     * @param tells the name of a reminder in the same namespace
     */
    public record Spec(
            long afterMillis,
            String text,
            @Nullable JsonNode creates,
            @Nullable String tells) {}

    /**
     * @param ringsAt absent once it has rung
     * @param child what has become of the object that it created
     * @param heard the texts that other reminders have passed on
     */
    @RecordBuilder
    public record Alarm(
            @Nullable Instant ringsAt, int rung, @Nullable String child, List<String> heard)
            implements ReminderKindAlarmBuilder.With {}

    @Override
    public KindNames names() {
        return NAMES;
    }

    @Override
    public Class<Spec> specType() {
        return Spec.class;
    }

    @Override
    public Class<Alarm> stateType() {
        return Alarm.class;
    }

    @Override
    public Spec readSpec(Field spec, ManifestContext context) {
        Node creates = spec.get("creates").node();
        return new Spec(
                Objects.requireNonNullElse(spec.get("afterMillis").required().number(0, DAY_MILLIS), 0L),
                Objects.requireNonNullElse(spec.get("text").text(), ""),
                creates == null ? null : Trees.json(creates),
                Names.objectName(spec.get("tells")));
    }

    @Override
    public Alarm initialState(Spec spec) {
        return new Alarm(null, 0, null, List.of());
    }

    @Override
    public Alarm reconcile(Spec spec, Alarm before, Trigger trigger, Effects effects) {
        Alarm alarm = take(spec, before, trigger, effects);
        if (alarm.ringsAt() == null || !effects.reached(alarm.ringsAt())) {
            return alarm;
        }
        String namespace = effects.key().namespace();
        effects.event("Rang", spec.text(), false);
        JsonNode manifest = spec.creates();
        if (manifest != null) {
            String kind = manifest.path("kind").asText().equals(NAMES.kind()) ? NAMES.route() : ObjectKey.APPLICATIONS;
            effects.createChild(
                    new ObjectKey(kind, namespace, manifest.at("/metadata/name").asText()),
                    manifest,
                    "ring " + alarm.rung());
        }
        if (spec.tells() != null) {
            effects.send(new ObjectKey(NAMES.route(), namespace, spec.tells()), spec.text());
        }
        return alarm.withRingsAt(null).withRung(alarm.rung() + 1);
    }

    private static Alarm take(Spec spec, Alarm alarm, Trigger trigger, Effects effects) {
        if (trigger instanceof Trigger.Action && alarm.ringsAt() != null) {
            effects.answer(Result.CONFLICT, "It has not rung yet.");
        } else if (trigger instanceof Trigger.Action || trigger instanceof Trigger.SpecApplied) {
            return alarm.withRingsAt(effects.now().plusMillis(spec.afterMillis()));
        } else if (trigger instanceof Trigger.ChildUpdate update) {
            return alarm.withChild(
                    update.change().status() instanceof ApplicationStatus application
                            ? application.state().name()
                            : update.change().status() != null
                                    ? "exists"
                                    : Objects.requireNonNullElse(update.change().refusal(), "gone"));
        } else if (trigger instanceof Trigger.Received received) {
            return alarm.withHeard(Stream.concat(
                            alarm.heard().stream(),
                            Stream.of(received.notice().body().asText()))
                    .toList());
        }
        return alarm;
    }
}
