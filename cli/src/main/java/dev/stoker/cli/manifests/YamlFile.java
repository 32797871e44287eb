package dev.stoker.cli.manifests;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.events.RecordJson;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;

/** Reads a YAML or JSON file that is not a manifest: a kubeconfig or a pod template. */
public final class YamlFile {
    private YamlFile() {}

    public static JsonNode read(Path file) {
        try (InputStream bytes = Files.newInputStream(file)) {
            Object value = new Yaml(new SafeConstructor(new LoaderOptions())).load(bytes);
            return value == null
                    ? RecordJson.mapper().createObjectNode()
                    : RecordJson.mapper().valueToTree(value);
        } catch (IOException e) {
            throw CommandException.unreadable(file, e);
        } catch (YAMLException | IllegalArgumentException e) {
            // The parser's own message quotes the text, which may hold a token.
            String where = e instanceof MarkedYAMLException marked && marked.getProblemMark() != null
                    ? " at line " + (marked.getProblemMark().getLine() + 1)
                    : "";
            throw CommandException.invalid(file + " is not valid YAML" + where + ".");
        }
    }
}
