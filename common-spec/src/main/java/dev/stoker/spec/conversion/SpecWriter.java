package dev.stoker.spec.conversion;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Policy;
import dev.stoker.spec.Retries;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Says an application in one format's own fields, as nearly as those allow. */
public abstract sealed class SpecWriter permits ApacheWriter, KubeflowWriter {

    /** The format's {@code apiVersion}. */
    public abstract String apiVersion();

    /** The manifest's {@code spec}. */
    public abstract ObjectNode spec(ApplicationSpec application);

    /** What the formats' ways of counting retries have in common: one limit and one wait. */
    record Budget(long retries, long waitMillis) {
        static Budget of(Policy policy) {
            if (policy.retries() instanceof Retries.Linear linear) {
                long limit = policy.restart() == Policy.Restart.ALWAYS ? Long.MAX_VALUE : linear.onFailure();
                return new Budget(limit, linear.failureIntervalMillis());
            }
            if (policy.retries() instanceof Retries.Constant constant) {
                return new Budget(constant.maxRestarts(), constant.backoffMillis());
            }
            Retries.Spaced spaced = (Retries.Spaced) policy.retries();
            return new Budget(spaced.maxRetries(), spaced.minIntervalMillis());
        }
    }

    static void put(ObjectNode target, String field, @Nullable String value) {
        if (value != null) {
            target.put(field, value);
        }
    }

    static void put(ObjectNode target, String field, @Nullable Long value) {
        if (value != null) {
            target.put(field, value);
        }
    }

    static void put(ObjectNode target, String field, List<String> values) {
        values.forEach(value -> target.withArrayProperty(field).add(value));
    }

    static void put(ObjectNode target, String field, ObjectNode fields) {
        if (!fields.isEmpty()) {
            target.set(field, fields);
        }
    }
}
