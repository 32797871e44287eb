package dev.stoker.cli.terminal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.RecordJson;
import java.io.UncheckedIOException;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;

/** The values of {@code --output}. */
public enum OutputFormat {
    TABLE,
    JSON,
    YAML;

    /** A whole answer, for scripts. */
    public String document(JsonNode value) {
        return this == YAML ? yaml(value, false) : escaped(indented(value)) + "\n";
    }

    /** One of several answers: a line of JSON, or a YAML document with its start marker. */
    public String streamed(JsonNode value) {
        return this == YAML ? yaml(value, true) : escaped(value.toString()) + "\n";
    }

    private static String indented(JsonNode value) {
        Separators separators = Separators.createDefaultInstance()
                .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                .withArrayEmptySeparator("")
                .withObjectEmptySeparator("");
        DefaultPrettyPrinter printer =
                new DefaultPrettyPrinter(separators).withArrayIndenter(DefaultIndenter.SYSTEM_LINEFEED_INSTANCE);
        try {
            return RecordJson.mapper().writer(printer).writeValueAsString(value);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** JSON leaves the controls from DEL upwards as they are. They occur only in strings, so escapes are safe. */
    private static String escaped(String json) {
        StringBuilder safe = new StringBuilder(json.length());
        for (int i = 0; i < json.length(); i++) {
            char c = json.charAt(i);
            if (c >= 0x7f && StyledText.steers(c)) {
                safe.append(String.format("\\u%04x", (int) c));
            } else {
                safe.append(c);
            }
        }
        return safe.toString();
    }

    private static String yaml(JsonNode value, boolean marked) {
        DumperOptions options = new DumperOptions();
        options.setDefaultFlowStyle(DumperOptions.FlowStyle.BLOCK);
        options.setNonPrintableStyle(DumperOptions.NonPrintableStyle.ESCAPE);
        options.setSplitLines(false);
        options.setExplicitStart(marked);
        options.setAllowUnicode(value.toString().chars().noneMatch(c -> StyledText.steers((char) c)));
        return new Yaml(options).dump(RecordJson.mapper().convertValue(value, Object.class));
    }
}
