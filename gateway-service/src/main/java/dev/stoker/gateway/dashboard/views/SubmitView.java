package dev.stoker.gateway.dashboard.views;

import java.util.List;

/**
 * The submit form.
 *
 * @param manifest the text that it starts with
 */
public record SubmitView(List<Example> examples, String manifest) {

    /** Starts from the example with this file name, if there is one. */
    public static SubmitView from(List<Example> examples, String file) {
        return new SubmitView(
                examples,
                examples.stream()
                        .filter(example -> example.file().equals(file))
                        .map(Example::text)
                        .findFirst()
                        .orElse(""));
    }

    /** A manifest to start from. */
    public record Example(String file, String title, String summary, String text) {}
}
