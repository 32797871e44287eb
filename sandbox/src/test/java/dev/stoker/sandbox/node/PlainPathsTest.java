package dev.stoker.sandbox.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlainPathsTest {
    @Test
    void anOddPathGetsANameThatIsAValidUriAndItsFilesOutliveThatName(@TempDir Path folder) throws IOException {
        Path odd = Files.createDirectory(folder.resolve("my jobs, #1"));
        Files.writeString(odd.resolve("file"), "kept");
        Path link;
        try (PlainPaths paths = new PlainPaths()) {
            link = paths.of(odd);
            assertThat(Path.of(URI.create("file:" + link + "/file"))).hasContent("kept");
            assertThat(paths.of(link)).isEqualTo(link);
        }
        assertThat(link.getParent()).doesNotExist();
        assertThat(odd.resolve("file")).hasContent("kept");
    }
}
