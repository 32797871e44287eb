package dev.stoker.gateway.readmodel;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.spec.labels.LabelSelector;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Which objects a list or a watch is about. What is absent or empty narrows nothing.
 *
 * @param requiredLabelBits the {@link StatusSummary#labelBits} that every match has
 * @param search a part of the name or of the display name, in lower case
 * @param queue only for applications
 */
public record ListFilter(
        @Nullable String namespace,
        @Nullable String name,
        Set<State> states,
        Set<Reason> reasons,
        LabelSelector labels,
        long requiredLabelBits,
        @Nullable String search,
        @Nullable QueueFilter queue)
        implements Predicate<StatusSummary> {

    /**
     * Reads the query parameters {@code namespace}, {@code name}, {@code state}, {@code reason}, {@code label} and {@code search}.
     *
     * @param parameters all values of a parameter, such as {@code request.params()::getAll}
     * @throws ProblemException 400, naming the parameter
     */
    public static ListFilter parse(Function<String, List<String>> parameters) {
        String search = single("search", parameters);
        LabelSelector labels = selector(parameters.apply("label"));
        return new ListFilter(
                single("namespace", parameters),
                single("name", parameters),
                choices("state", State.values(), parameters),
                choices("reason", Reason.values(), parameters),
                labels,
                StatusSummary.bitsOf(labels.requiredLabels()),
                search == null ? null : search.toLowerCase(Locale.ROOT),
                null);
    }

    /** This filter, narrowed to a queue's members where the parameters {@code queue} and {@code waiting} ask for that. */
    public ListFilter inQueue(@Nullable String queueName, @Nullable Boolean waiting) {
        QueueFilter members = QueueFilter.parse(namespace, queueName, waiting);
        return new ListFilter(namespace, name, states, reasons, labels, requiredLabelBits, search, members);
    }

    @Override
    public boolean test(StatusSummary object) {
        return (object.labelBits() & requiredLabelBits) == requiredLabelBits
                && (states.isEmpty() || states.contains(object.state()))
                && (reasons.isEmpty() || reasons.contains(object.reason()))
                && covers(object.key())
                && (search == null || object.isCalled(search))
                && (queue == null || queue.test(object))
                && labels.matches(object.labels()::get);
    }

    /** Whether an object of this name could match, whatever its state, labels and display name. */
    public boolean covers(ObjectKey key) {
        return (namespace == null || namespace.equals(key.namespace())) && (name == null || name.equals(key.name()));
    }

    /** This filter for all states, as counts by state need it. */
    public ListFilter anyState() {
        return new ListFilter(namespace, name, Set.of(), reasons, labels, requiredLabelBits, search, queue);
    }

    /** This filter, narrowed to the namespaces that a caller may see. */
    public Predicate<StatusSummary> within(Predicate<String> namespaces) {
        return object -> test(object) && namespaces.test(object.key().namespace());
    }

    private static @Nullable String single(String parameter, Function<String, List<String>> parameters) {
        List<String> values = parameters.apply(parameter).stream()
                .map(String::strip)
                .filter(value -> !value.isEmpty())
                .distinct()
                .toList();
        if (values.size() > 1) {
            throw ProblemException.invalid(parameter, "expected one value, found " + values.size());
        }
        return values.isEmpty() ? null : values.get(0);
    }

    private static LabelSelector selector(List<String> selectors) {
        try {
            return LabelSelector.parse(selectors);
        } catch (IllegalArgumentException e) {
            throw ProblemException.invalid("label", String.valueOf(e.getMessage()));
        }
    }

    /** From lists that are separated by commas, in any case. The set may be asked for null. */
    private static <T> Set<T> choices(String parameter, T[] all, Function<String, List<String>> parameters) {
        return parameters.apply(parameter).stream()
                .flatMap(list -> Arrays.stream(list.split(",")))
                .map(String::strip)
                .filter(word -> !word.isEmpty())
                .map(word -> Arrays.stream(all)
                        .filter(choice -> choice.toString().equalsIgnoreCase(word))
                        .findFirst()
                        .orElseThrow(() -> ProblemException.invalid(
                                parameter, "expected one of " + Arrays.toString(all) + ", found \"" + word + "\"")))
                .collect(Collectors.toCollection(HashSet::new));
    }
}
