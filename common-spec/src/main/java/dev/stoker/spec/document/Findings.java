package dev.stoker.spec.document;

import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The faults and warnings of one reading. Both are bounded, since they end up in an answer and in the status. */
public final class Findings {
    /** How many of each are kept. */
    public static final int MOST = 50;

    private final Bounded faults = new Bounded("faults");
    private final Bounded warnings = new Bounded("warnings");

    public void fault(String field, String message, int line) {
        faults.add(field, message, line);
    }

    public void warn(String field, String message, int line) {
        warnings.add(field, message, line);
    }

    public boolean hasFaults() {
        return !faults.kept.isEmpty();
    }

    public boolean hasFault(String field) {
        return faults.kept.stream().anyMatch(fault -> fault.field().equals(field));
    }

    public List<Fault> faults() {
        return faults.inOrder();
    }

    public List<Fault> warnings() {
        return warnings.inOrder();
    }

    /** The refusal of a manifest for all that was found, with its namespace and name where they are known. */
    public InvalidManifestException refusal(@Nullable String namespace, @Nullable String name) {
        return new InvalidManifestException(faults(), warnings(), false, namespace, name);
    }

    boolean keepsMoreWarnings() {
        return warnings.kept.size() < MOST;
    }

    /** A user's text, cut to a length that fits in a message. */
    public static String brief(String text) {
        return text.length() <= 100 ? text : text.substring(0, text.offsetByCodePoints(0, 49)) + "…";
    }

    private static final class Bounded {
        private final Set<Fault> kept = new LinkedHashSet<>();
        private final String what;
        private int more;

        Bounded(String what) {
            this.what = what;
        }

        void add(String field, String message, int line) {
            if (kept.size() < MOST) {
                kept.add(new Fault(field, message, line > 0 ? line : null));
            } else {
                more++;
            }
        }

        List<Fault> inOrder() {
            List<Fault> all = new ArrayList<>(kept);
            all.sort(Comparator.comparingInt(fault -> Objects.requireNonNullElse(fault.line(), 0)));
            if (more > 0) {
                all.add(new Fault("", "and " + more + " more " + what, null));
            }
            return all;
        }
    }
}
