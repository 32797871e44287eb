package dev.stoker.engine.kind;

import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stoker.engine.Controller;
import dev.stoker.engine.Input;
import dev.stoker.engine.Sender;
import dev.stoker.engine.Transaction;
import dev.stoker.events.Request.ActionRequested;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.Request.SubmitRequested;
import dev.stoker.events.TopicRecord;
import dev.stoker.events.UnreadableRecordException;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.document.Trees;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Puts a {@link Kind} on the engine. */
public final class KindController<P, S> implements Controller {
    private final Kind<P, S> kind;
    private final ReaderSettings server;
    private final Supplier<String> uids;

    KindController(Kind<P, S> kind, ReaderSettings server, Supplier<String> uids) {
        this.kind = kind;
        this.server = server;
        this.uids = uids;
    }

    /** One for each registered kind. */
    public static List<Controller> registered(ReaderSettings server, Supplier<String> uids) {
        return Kinds.registered().stream()
                .<Controller>map(kind -> new KindController<>(kind, server, uids))
                .toList();
    }

    @Override
    public String kind() {
        return kind.names().route();
    }

    @Override
    public @Nullable Input read(TopicRecord record) throws InvalidManifestException, UnreadableRecordException {
        if (record instanceof ActionRequested request && request.kind().equals(kind())) {
            Set<String> actions = new TreeSet<>(kind.names().actions());
            actions.add(ActionRequested.DELETE);
            if (!actions.contains(request.action())) {
                throw new UnreadableRecordException("action: expected one of " + String.join(", ", actions));
            }
            Map<String, String> parameters = Objects.requireNonNullElse(request.parameters(), Map.of());
            Set<String> known = new TreeSet<>(kind.parameters(request.action()));
            boolean orphans =
                    request.action().equals(ActionRequested.DELETE) && parameters.equals(ActionRequested.ORPHAN);
            if (!orphans
                    && (!known.containsAll(parameters.keySet())
                            || parameters.values().stream().anyMatch(Objects::isNull))) {
                throw new UnreadableRecordException("parameters: expected "
                        + (known.isEmpty() ? "none" : "text for any of " + String.join(", ", known)));
            }
            return new KindInput.Act(Sender.of(request), request.key(), request.action(), parameters);
        }
        if (record instanceof SubmitRequested submit) {
            ReadOptions options = new ReadOptions(
                    submit.namespace(), submit.variables(), submit.idempotencyKey(), "", submit.upload());
            return Kinds.read(kind, submit.manifest(), options, server)
                    .map(reading -> new KindInput.Apply(
                            Sender.of(submit),
                            submit.mode() == Mode.APPLY,
                            reading.manifest(),
                            reading.warnings(),
                            submit.idempotencyKey(),
                            uids.get(),
                            submit.resource() == null ? MissingNode.getInstance() : Trees.json(reading.document())))
                    .orElse(null);
        }
        return null;
    }

    @Override
    public Reconciler open(Transaction tx) {
        return new KindReconciler<>(kind, tx);
    }
}
