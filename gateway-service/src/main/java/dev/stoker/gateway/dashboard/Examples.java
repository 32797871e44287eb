package dev.stoker.gateway.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.gateway.dashboard.views.SubmitView.Example;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The manifests of the project's {@code examples} folder, which the build copies into the gateway. */
final class Examples {
    private Examples() {}

    static List<Example> load() {
        return Stream.of(
                        example("pi.yaml", "Compute pi", "Runs on executors and succeeds."),
                        example("failing.yaml", "Fail", "Shows how a failure is explained."),
                        example("until-stopped.yaml", "Run until stopped", "Stands in for a streaming job."),
                        example("pi-apache.yaml", "Apache format", "Pi, as for Apache's operator."),
                        example("pi-watsonx.json", "watsonx.data format", "Pi, as a JSON payload."))
                .flatMap(Optional::stream)
                .toList();
    }

    private static Optional<Example> example(String file, String title, String summary) {
        try (InputStream text = Examples.class.getResourceAsStream("/examples/" + file)) {
            return text == null
                    ? Optional.empty()
                    : Optional.of(new Example(file, title, summary, new String(text.readAllBytes(), UTF_8)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
