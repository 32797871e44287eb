package dev.stoker.system.harness;

import dev.stoker.events.PodMarks;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.Optional;

/**
 * What a scripted node does with a pod. The pod annotation {@link #ANNOTATION} holds one script for each attempt,
 * separated by commas, and the last stands for all later attempts:
 *
 * <ul>
 *   <li>{@code run}, the default: starts, and runs until it is deleted or the test ends it;
 *   <li>{@code exit:CODE} or {@code exit:CODE:MILLIS}: starts, and ends at once or after that time;
 *   <li>{@code manual}: stays pending until the test says otherwise.
 * </ul>
 */
public record Script(boolean starts, Optional<Integer> exitCode, long millis) {
    public static final String ANNOTATION = "test.stoker.dev/script";

    static Script of(Pod pod) {
        String[] scripts = pod.getMetadata()
                .getAnnotations()
                .getOrDefault(ANNOTATION, "run")
                .split(",", -1);
        int attempt = Integer.parseInt(pod.getMetadata().getLabels().getOrDefault(PodMarks.ATTEMPT, "1"));
        String[] words = scripts[Math.min(attempt, scripts.length) - 1].strip().split(":", -1);
        return new Script(
                !words[0].equals("manual"),
                words.length > 1 ? Optional.of(Integer.parseInt(words[1])) : Optional.empty(),
                words.length > 2 ? Long.parseLong(words[2]) : 0);
    }
}
