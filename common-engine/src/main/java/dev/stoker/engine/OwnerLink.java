package dev.stoker.engine;

import dev.stoker.events.Status;
import org.jspecify.annotations.Nullable;

/**
 * Who owns an object. The engine keeps it beside the object, so that one of any kind can be a child. A stored format.
 *
 * @param childUid a successor under the child's name belongs to no one
 */
record OwnerLink(Message.Owner owner, String childUid) {

    static @Nullable OwnerLink of(Transaction tx) {
        return tx.read(Store.RECEIPTS, entry(tx), OwnerLink.class);
    }

    /** Makes the new object that owner's. One that it has replaced is gone for its own owner. */
    static void create(Transaction tx, Message.Owner owner, String childUid) {
        OwnerLink old = of(tx);
        if (old != null && !old.owner.equals(owner)) {
            tell(tx, old.owner, null, null);
        }
        tx.write(Store.RECEIPTS, entry(tx), new OwnerLink(owner, childUid));
    }

    /** Passes the status on to the owner, if there is one. */
    static void report(Transaction tx, @Nullable Status status) {
        OwnerLink link = of(tx);
        if (link == null) {
            return;
        }
        boolean lives = status != null && status.uid().equals(link.childUid);
        tell(tx, link.owner, lives ? status : null, null);
        if (!lives) {
            tx.write(Store.RECEIPTS, entry(tx), null);
        }
    }

    static void answer(Transaction tx, Message.LookUpChild lookUp, @Nullable Status status) {
        OwnerLink link = of(tx);
        if (link == null && status != null && status.uid().equals(lookUp.childUid())) {
            create(tx, lookUp.owner(), status.uid());
        } else if (link == null || !link.owner.equals(lookUp.owner())) {
            tell(tx, lookUp.owner(), null, null);
            return;
        }
        report(tx, status);
    }

    static void tell(Transaction tx, Message.Owner owner, @Nullable Status status, @Nullable String refusal) {
        tx.send(new Message.ChildChanged(owner.key(), owner.uid(), tx.key(), status, refusal));
    }

    /** Earlier releases take every entry without a leading slash for a receipt. */
    private static String entry(Transaction tx) {
        return "/owner/" + tx.key();
    }
}
