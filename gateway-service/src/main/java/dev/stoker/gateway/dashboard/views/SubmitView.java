package dev.stoker.gateway.dashboard.views;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The submit form.
 *
 * @param manifest the text that it starts with
 * @param rerun absent for a new application
 */
public record SubmitView(
        List<Example> examples, String manifest, @Nullable RerunView rerun) {

    /** The manifests of the project's {@code examples} folder, which the build copies into the gateway. */
    private static final List<Example> EXAMPLES = Stream.of(
                    example("pi.yaml", "Compute pi", "Runs on executors and succeeds."),
                    example("failing.yaml", "Fail", "Shows how a failure is explained."),
                    example("until-stopped.yaml", "Run until stopped", "Stands in for a streaming job."),
                    example("pi-apache.yaml", "Apache format", "Pi, as for Apache's operator."),
                    example("pi-watsonx.json", "watsonx.data format", "Pi, as a JSON payload."),
                    example("schedule.yaml", "Schedule", "Starts a run at set times."),
                    example("queue.yaml", "Queue", "Limits what runs at once."))
            .flatMap(Optional::stream)
            .toList();

    /** Starts from the example with this file name, if there is one. */
    public static SubmitView from(@Nullable String file) {
        return new SubmitView(
                EXAMPLES,
                EXAMPLES.stream()
                        .filter(example -> example.file().equals(file))
                        .map(Example::text)
                        .findFirst()
                        .orElse(""),
                null);
    }

    public static SubmitView of(RerunView rerun) {
        return new SubmitView(List.of(), rerun.manifest(), rerun);
    }

    private static Optional<Example> example(String file, String title, String summary) {
        try (InputStream text = SubmitView.class.getResourceAsStream("/examples/" + file)) {
            return text == null
                    ? Optional.empty()
                    : Optional.of(new Example(file, title, summary, new String(text.readAllBytes(), UTF_8)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A manifest to start from. */
    public record Example(String file, String title, String summary, String text) {}
}
