package dev.stoker.cli.manifests;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.events.RecordJson;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.NodeId;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.representer.Representer;
import org.yaml.snakeyaml.resolver.Resolver;

/**
 * Reads a YAML or JSON file that is not a manifest, such as a pod template. Scalars stay text as typed, since
 * only a field's reader knows whether {@code 3.10} is a number or a version.
 */
public final class YamlFile {
    private YamlFile() {}

    public static JsonNode read(Path file) {
        try (InputStream bytes = Files.newInputStream(file)) {
            Object value = parser().load(bytes);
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

    private static Yaml parser() {
        Resolver onlyNullsAndMerges = new Resolver() {
            @Override
            public Tag resolve(NodeId kind, String value, boolean implicit) {
                Tag guess = super.resolve(kind, value, implicit);
                return kind != NodeId.scalar || guess.equals(Tag.NULL) || guess.equals(Tag.MERGE) ? guess : Tag.STR;
            }
        };
        DumperOptions unused = new DumperOptions();
        return new Yaml(new SafeConstructor(new LoaderOptions()), new Representer(unused), unused, onlyNullsAndMerges);
    }
}
