package dev.stoker.events;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the status document of every kind has. */
public sealed interface Status extends TopicRecord permits ApplicationStatus, ObjectStatus {
    String namespace();

    String name();

    /** Tells apart objects that had the same name at different times. */
    String uid();

    /** Grows with every document published for this uid. */
    long revision();

    Map<String, String> labels();

    /** Whether it is removed as soon as what it owns is gone. */
    boolean deleting();

    /** The custom resource that owns it, at the generation that was last applied. */
    @Nullable
    ResourceRef resource();
}
