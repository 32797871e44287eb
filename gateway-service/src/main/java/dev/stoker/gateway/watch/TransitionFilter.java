package dev.stoker.gateway.watch;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.gateway.readmodel.ListFilter;
import dev.stoker.gateway.readmodel.StatusSummary;
import dev.stoker.gateway.readmodel.Transition;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A list's filters, for transitions: the state and the reason are the transition's, and the rest is asked of the
 * application as it is now.
 */
record TransitionFilter(Set<State> states, Set<Reason> reasons, ListFilter applications) {

    private static final Set<String> OF_THE_TRANSITION = Set.of("state", "reason");

    static TransitionFilter parse(Function<String, List<String>> parameters) {
        ListFilter all = ListFilter.parse(parameters);
        return new TransitionFilter(
                all.states(),
                all.reasons(),
                ListFilter.parse(name -> OF_THE_TRANSITION.contains(name) ? List.of() : parameters.apply(name)));
    }

    boolean covers(ObjectKey key) {
        return applications.covers(key);
    }

    /** Whether it matches, as far as that can be told without its application. */
    boolean admits(Transition transition) {
        return (states.isEmpty() || states.contains(transition.state()))
                && (reasons.isEmpty() || reasons.contains(transition.reason()))
                && covers(new ObjectKey(ObjectKey.APPLICATIONS, transition.namespace(), transition.name()));
    }

    /** @param application absent where its status was lost; it then has only its name */
    boolean selects(Transition transition, @Nullable StatusSummary application) {
        if (application != null) {
            return applications.test(application);
        }
        return applications.labels().matches(label -> null)
                && transition.name().contains(Objects.requireNonNullElse(applications.search(), ""));
    }
}
