package dev.stoker.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.classmate.ResolvedType;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.victools.jsonschema.generator.CustomDefinition;
import com.github.victools.jsonschema.generator.FieldScope;
import com.github.victools.jsonschema.generator.Option;
import com.github.victools.jsonschema.generator.OptionPreset;
import com.github.victools.jsonschema.generator.SchemaGenerationContext;
import com.github.victools.jsonschema.generator.SchemaGenerator;
import com.github.victools.jsonschema.generator.SchemaGeneratorConfigBuilder;
import com.github.victools.jsonschema.generator.SchemaVersion;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import dev.stoker.spec.Retries;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Generates {@code docs/schemas} from the records. {@code -Dschemas.write=true} rewrites the files. */
class SchemasTest {
    private static final Path FOLDER = Path.of(System.getProperty("stoker.root"), "docs", "schemas");
    private static final SchemaGenerator GENERATOR = generator();

    @Test
    void thePublishedSchemasAreCurrent() throws IOException {
        for (var type : RecordJson.TYPES.entrySet()) {
            Path file = FOLDER.resolve(type.getKey() + ".json");
            String schema =
                    GENERATOR.generateSchema(type.getValue()).toPrettyString().replace("\r\n", "\n") + "\n";
            if (Boolean.getBoolean("schemas.write")) {
                Files.createDirectories(FOLDER);
                Files.writeString(file, schema);
            }
            assertThat(file)
                    .as("run: mvn test -pl common-events -am -Dschemas.write=true")
                    .usingCharset(UTF_8)
                    .hasContent(schema);
        }
        assertThat(FOLDER.toFile().list()).hasSize(RecordJson.TYPES.size());
    }

    @Test
    void eachFrozenSampleFitsItsSchemaAndNotOnceItLacksItsType() throws IOException {
        for (JsonNode sample : FrozenRecordsTest.samples()) {
            var schema = JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
                    .getSchema(GENERATOR.generateSchema(
                            RecordJson.TYPES.get(sample.get("type").asText())));

            assertThat(schema.validate(sample)).isEmpty();
            assertThat(schema.validate(((ObjectNode) sample).without("type"))).hasSize(1);
        }
    }

    private static SchemaGenerator generator() {
        var config = new SchemaGeneratorConfigBuilder(SchemaVersion.DRAFT_2020_12, OptionPreset.PLAIN_JSON)
                .with(Option.MAP_VALUES_AS_ADDITIONAL_PROPERTIES);
        config.forFields().withRequiredCheck(SchemasTest::isRequired);
        config.forTypesInGeneral()
                .withCustomDefinitionProvider((type, context) -> special(type.getErasedType()))
                .withSubtypeResolver(SchemasTest::subtypes)
                .withTypeAttributeOverride((schema, scope, context) ->
                        addType(schema, scope.getType().getErasedType()));
        return new SchemaGenerator(config.build());
    }

    /** As {@link RequiredFields} reads: a missing list, map, number or flag is empty, zero or false. */
    private static boolean isRequired(FieldScope field) {
        Class<?> type = field.getRawMember().getType();
        return !type.isPrimitive()
                && !Collection.class.isAssignableFrom(type)
                && !Map.class.isAssignableFrom(type)
                && !field.getRawMember().getAnnotatedType().isAnnotationPresent(Nullable.class);
    }

    private static CustomDefinition special(Class<?> type) {
        ObjectNode schema = RecordJson.mapper().createObjectNode();
        if (type.isEnum()) {
            schema.set("enum", RecordJson.mapper().valueToTree(type.getEnumConstants()));
        } else if (type == JsonNode.class) {
            schema.putArray("type").add("object").add("string");
        } else {
            return null;
        }
        return new CustomDefinition(schema, true);
    }

    private static List<ResolvedType> subtypes(ResolvedType type, SchemaGenerationContext context) {
        Class<?> erased = type.getErasedType();
        return erased.isSealed() && erased.isAnnotationPresent(JsonTypeInfo.class)
                ? Stream.of(erased.getPermittedSubclasses())
                        .map(subtype -> context.getTypeContext().resolve(subtype))
                        .toList()
                : null;
    }

    private static void addType(ObjectNode schema, Class<?> type) {
        if (type.isRecord() && (TopicRecord.class.isAssignableFrom(type) || Retries.class.isAssignableFrom(type))) {
            schema.withObjectProperty("properties").putObject("type").put("const", type.getSimpleName());
            schema.withArrayProperty("required").add("type");
        }
    }
}
