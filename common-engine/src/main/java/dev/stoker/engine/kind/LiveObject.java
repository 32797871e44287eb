package dev.stoker.engine.kind;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.engine.Answer;
import dev.stoker.engine.HeldAnswer;
import dev.stoker.engine.Message;
import dev.stoker.engine.Sender;
import dev.stoker.engine.Transaction;
import dev.stoker.engine.kind.StoredObject.Child;
import dev.stoker.events.ObjectEvent;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.Status;
import dev.stoker.events.Topic;
import dev.stoker.spec.Fault;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The working copy of an object during one decision, and so the {@link Effects} that its controller has. */
final class LiveObject implements Effects {
    private final Transaction tx;
    private final List<Runnable> pendingEvents = new ArrayList<>();

    StoredObject stored;

    /** What the controller has answered to an action. */
    @Nullable
    Answer answer;

    LiveObject(Transaction tx, StoredObject stored) {
        this.tx = tx;
        this.stored = stored;
    }

    @Override
    public ObjectKey key() {
        return tx.key();
    }

    @Override
    public String uid() {
        return stored.uid();
    }

    @Override
    public boolean isCustomResource() {
        return stored.resource() != null;
    }

    @Override
    public Instant now() {
        return tx.now();
    }

    @Override
    public boolean reached(Instant time) {
        return tx.reached(time);
    }

    @Override
    public void event(String reason, String message, boolean warning) {
        pendingEvents.add(() -> event(reason, message, warning, null));
    }

    /** Writes the controller's events. They wait, so that the request which caused them can be recorded first. */
    void flushEvents() {
        pendingEvents.forEach(Runnable::run);
        pendingEvents.clear();
    }

    void event(String reason, String message, boolean warning, @Nullable Sender sender) {
        stored = stored.withCounters(stored.counters().nextEvent());
        tx.publish(
                Topic.EVENTS,
                new ObjectEvent(
                        key().kind(),
                        key().namespace(),
                        key().name(),
                        stored.uid(),
                        stored.counters().sequence(),
                        now(),
                        reason,
                        message,
                        warning,
                        sender == null ? null : sender.requestId(),
                        sender == null ? null : sender.user()));
    }

    @Override
    public void count(String metric, long amount) {
        tx.count(metric, amount);
    }

    @Override
    public void answer(Result result, String message) {
        answer = new Answer(result, message, stored.uid());
    }

    @Override
    public void reject(Fault fault) {
        answer = new Answer(Result.INVALID, fault.describe(), stored.uid(), List.of(), List.of(fault));
    }

    @Override
    public boolean createChild(ObjectKey child, JsonNode manifest, String occasion) {
        if (stored.children().stream().noneMatch(known -> known.key().equals(child))) {
            if (stored.children().size() >= MAX_CHILDREN) {
                return false;
            }
            stored = stored.withChildren(Stream.concat(stored.children().stream(), Stream.of(new Child(child, null)))
                    .toList());
        }
        tx.send(new Message.CreateChild(child, asOwner(), stored.uid() + "/" + occasion, manifest));
        return true;
    }

    @Override
    public void deleteChild(ObjectKey child) {
        tx.send(new Message.DeleteChild(child, asOwner(), requestId()));
    }

    @Override
    public void send(ObjectKey to, Object body) {
        tx.send(to, body);
    }

    @Override
    public void announce(Object body) {
        stored = stored.withAnnouncement(Kinds.json(body));
        tx.send(new Message.Announcement(key(), stored.announcement()));
    }

    @Override
    public Entries entries() {
        return new Entries(tx);
    }

    /** @param known whether to ask after those that have reported before, or after the others */
    void lookUpChildren(boolean known) {
        stored.children().stream()
                .filter(child -> (child.uid() != null) == known)
                .forEach(child -> tx.send(new Message.LookUpChild(child.key(), asOwner(), child.uid())));
    }

    /** The child's word counts: the answer to a repeated deletion can come after a successor was asked for. */
    void track(ObjectKey key, @Nullable Status status) {
        Child child = status == null ? null : new Child(key, status.uid());
        if (child == null || !stored.children().contains(child)) {
            stored = stored.withChildren(Stream.concat(
                            stored.children().stream()
                                    .filter(other -> !other.key().equals(key)),
                            Stream.ofNullable(child))
                    .toList());
        }
    }

    /** Deletes its children too. Doing so again asks them again. */
    void delete() {
        stored = stored.withDeleting(true);
        stored.children().forEach(child -> deleteChild(child.key()));
    }

    /** Closes the history of an object that is removed or replaced. */
    void remove(String message) {
        event("Removed", message, false, null);
        entries().clear();
        HeldAnswer.release(tx, null);
        tx.recordRemoval(stored.uid(), stored.resource(), stored.counters());
    }

    private Message.Owner asOwner() {
        return new Message.Owner(key(), stored.uid());
    }

    private String requestId() {
        return stored.uid() + "/" + stored.counters().revision();
    }
}
