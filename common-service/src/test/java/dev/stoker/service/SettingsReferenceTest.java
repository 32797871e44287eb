package dev.stoker.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class SettingsReferenceTest {
    private static final String MARK = "<!-- The rest is generated from the @ConfigMapping interfaces. -->\n";

    @Test
    void theReferenceSaysWhatTheCodeSays() throws IOException {
        Path root = Path.of(System.getProperty("stoker.root", ".."));
        String kept = Files.readString(root.resolve("docs/settings.md"));
        assertThat(kept).contains(MARK);

        String current = kept.substring(0, kept.indexOf(MARK)) + MARK + SettingsReference.of(root);
        Files.writeString(root.resolve("common-service/target/settings.md"), current);

        assertThat(kept)
                .as("docs/settings.md is stale. Run: cp common-service/target/settings.md docs/")
                .isEqualTo(current);
    }
}
