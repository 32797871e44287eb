package dev.stoker.spec.draft;

import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Subscription;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.kubernetes.Names;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks the annotations of a {@link Subscription}. They stay among the application's own, so a change restarts nothing. */
final class NotifyAnnotations {
    private NotifyAnnotations() {}

    static void check(Field annotations, ReaderSettings server, @Nullable String namespace) {
        Field destinations = annotations.get(Subscription.DESTINATIONS);
        List<String> names = Subscription.words(destinations.text());
        if (names.size() > Subscription.MAX_DESTINATIONS) {
            destinations.fault("expected at most " + Subscription.MAX_DESTINATIONS + " destinations");
        } else if (!names.stream().allMatch(Names::isDnsLabel)) {
            // Not quoted, since a webhook's URL is a secret.
            destinations.fault("expected the names of destinations that your administrator has set up, and no URL");
        } else if (server.destinations() != null && namespace != null) {
            checkKnown(destinations, names, server.destinations(), namespace);
        }

        Field occasions = annotations.get(Subscription.OCCASIONS);
        List<String> known =
                Stream.of(Subscription.Occasion.values()).map(String::valueOf).toList();
        if (!known.containsAll(Subscription.words(occasions.text()))) {
            occasions.unexpected("a list of " + String.join(", ", known));
        } else if (names.isEmpty()) {
            occasions.ignored(Subscription.DESTINATIONS + " names no destination");
        }
    }

    private static void checkKnown(Field field, List<String> names, Map<String, Set<String>> all, String namespace) {
        List<String> usable = all.entrySet().stream()
                .filter(each -> each.getValue().isEmpty() || each.getValue().contains(namespace))
                .map(Map.Entry::getKey)
                .sorted()
                .toList();
        String cure = usable.isEmpty()
                ? "ask your administrator to add it to stoker.notify.destinations"
                : "use one of " + String.join(", ", usable);
        names.stream()
                .filter(name -> !usable.contains(name))
                .forEach(name ->
                        field.fault("the namespace " + namespace + " has no destination \"" + name + "\": " + cure));
    }
}
