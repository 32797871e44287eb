package dev.stoker.engine.kind;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.engine.Message;
import dev.stoker.engine.Sender;
import dev.stoker.engine.Transaction;
import dev.stoker.events.ObjectEvent;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Topic;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The working copy of an object during one decision, and so the {@link Effects} that its controller has. */
final class LiveObject implements Effects {
    private final Transaction tx;

    StoredObject stored;

    /** Why the controller has refused an action. */
    @Nullable
    String refusal;

    LiveObject(Transaction tx, StoredObject stored) {
        this.tx = tx;
        this.stored = stored;
    }

    @Override
    public ObjectKey key() {
        return tx.key();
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
        event(reason, message, warning, null);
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
    public void refuse(String why) {
        refusal = why;
    }

    @Override
    public boolean createChild(ObjectKey child, JsonNode manifest) {
        if (stored.children().size() >= MAX_CHILDREN || stored.children().contains(child)) {
            return false;
        }
        track(child, true);
        tx.send(new Message.CreateChild(child, asOwner(), requestId(), manifest));
        return true;
    }

    @Override
    public void deleteChild(ObjectKey child) {
        tx.send(new Message.DeleteChild(child, asOwner(), requestId()));
    }

    @Override
    public void send(ObjectKey to, Object body) {
        tx.send(new Message.Notice(to, key(), Kinds.json(body)));
    }

    /** The child's word counts: the answer to a repeated deletion can come after a successor was asked for. */
    void track(ObjectKey child, boolean exists) {
        List<ObjectKey> children = new ArrayList<>(stored.children());
        if (!exists) {
            children.remove(child);
        } else if (!children.contains(child)) {
            children.add(child);
        }
        stored = stored.withChildren(children);
    }

    /** Deletes its children too. Doing so again asks them again. */
    void delete() {
        stored = stored.withDeleting(true);
        stored.children().forEach(this::deleteChild);
    }

    /** Closes the history of an object that is removed or replaced. */
    void remove(String message) {
        event("Removed", message, false);
        tx.recordRemoval(stored.uid(), stored.resource(), stored.counters());
    }

    private Message.Owner asOwner() {
        return new Message.Owner(key(), stored.uid());
    }

    private String requestId() {
        return stored.uid() + "/" + stored.counters().revision();
    }
}
