package dev.stoker.gc.metrics;

import dev.stoker.events.ApplicationStatus;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jboss.logging.Logger;

/**
 * Picks an application's label values as kubeflow does. Users choose those, so their combinations are limited. A combination
 * keeps its answer for the life of the process, so that a gauge goes down in the series in which it went up.
 */
final class KubeflowLabels {
    private static final Logger LOG = Logger.getLogger(KubeflowLabels.class);
    private static final String UNKNOWN = "Unknown";
    private static final int MAX_LABELS = 10;
    private static final Pattern NOT_IN_A_NAME = Pattern.compile("\\W");
    private static final Pattern REFUSED = Pattern.compile("le|quantile|(\\d|__).*|");

    private final List<String> names = new ArrayList<>();
    private final int limit;
    private final List<String> unknown;
    private final List<String> other;
    private final Set<List<String>> admitted = new HashSet<>();
    private boolean warned;

    KubeflowLabels(List<String> keys, int limit) {
        if (keys.size() > MAX_LABELS) {
            throw new IllegalArgumentException("stoker.kubeflow-metrics.labels has %d labels. Keep at most %d."
                    .formatted(keys.size(), MAX_LABELS));
        }
        if (limit < 1) {
            throw new IllegalArgumentException(
                    "stoker.kubeflow-metrics.max-label-sets is %d. Set it to 1 or more.".formatted(limit));
        }
        for (String key : keys) {
            String name = nameOf(key.strip());
            if (REFUSED.matcher(name).matches() || names.contains(name)) {
                throw new IllegalArgumentException("stoker.kubeflow-metrics.labels has \"" + key + "\". Remove it:"
                        + " a label cannot come twice, be le or quantile, or start with a digit or two underscores.");
            }
            names.add(name);
        }
        this.limit = limit;
        this.unknown = Collections.nCopies(names.size(), UNKNOWN);
        this.other = Collections.nCopies(names.size(), "Other");
    }

    /** The text with only such characters as Prometheus allows in a name. */
    static String nameOf(String text) {
        return NOT_IN_A_NAME.matcher(text).replaceAll("_");
    }

    List<String> names() {
        return List.copyOf(names);
    }

    /** The values for an application that has none of the labels. They are outside the limit. */
    List<String> unknown() {
        return unknown;
    }

    List<String> of(ApplicationStatus application) {
        return admit(names.stream().map(name -> value(name, application)).toList());
    }

    private static String value(String name, ApplicationStatus application) {
        return application.labels().entrySet().stream()
                .filter(label -> label.getKey().length() == name.length()
                        && nameOf(label.getKey()).equals(name))
                .min(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .orElse(name.equals("namespace") ? application.namespace() : UNKNOWN);
    }

    private synchronized List<String> admit(List<String> values) {
        if (values.equals(unknown) || admitted.contains(values) || (admitted.size() < limit && admitted.add(values))) {
            return values;
        }
        if (!warned) {
            warned = true;
            LOG.warnf(
                    "The labels %s have more than %d combinations of values, so further ones count as Other."
                            + " Raise stoker.kubeflow-metrics.max-label-sets, or choose other labels.",
                    names, limit);
        }
        return other;
    }
}
