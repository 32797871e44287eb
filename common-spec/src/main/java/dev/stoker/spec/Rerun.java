package dev.stoker.spec;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The application whose manifest was edited from its redacted form. The manifest keeps that namespace and name, also a
 * name that was made up.
 *
 * @param previous its spec; a redacted one serves to check the manifest
 * @param keepsHidden whether the hidden values and the uploaded files are taken over. The manifest decides what runs with
 *     them, so this is only for someone who may read them
 */
public record Rerun(ApplicationSpec previous, boolean keepsHidden) {
    /** Who may keep what is hidden, to end a sentence. */
    public static final String WHO_KEEPS =
            "only for the user who submitted them, and for those who may get secrets in the namespace";

    /**
     * @param submittedBy who sent the hidden values; absent where that is not known
     * @param user who asks for the rerun
     */
    public static Rerun of(
            ApplicationSpec previous, @Nullable String submittedBy, @Nullable String user, boolean mayReadSecrets) {
        return new Rerun(previous, mayReadSecrets || (user != null && user.equals(submittedBy)));
    }

    /** The options for reading its edited manifest. */
    public ReadOptions options(Map<String, String> variables) {
        return new ReadOptions(previous.namespace(), variables, null, "", null, this);
    }
}
