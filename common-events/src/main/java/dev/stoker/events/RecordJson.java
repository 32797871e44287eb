package dev.stoker.events;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.Module;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.exc.InvalidNullException;
import com.fasterxml.jackson.databind.exc.InvalidTypeIdException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The JSON of the records. Readers ignore fields that they do not know. An unknown word of an enum that only describes
 * reads as that enum's default; one that says what to do has no default, and makes the record unreadable.
 */
public final class RecordJson {
    /** Every record type, by its {@code type}. */
    public static final Map<String, Class<?>> TYPES = leaves(TopicRecord.class)
            .distinct()
            .collect(Collectors.toUnmodifiableMap(Class::getSimpleName, type -> type));

    private static final ObjectMapper MAPPER = newMapper();

    private RecordJson() {}

    /** The mapper, for other JSON that should follow the same rules. It is shared: do not configure it. */
    public static ObjectMapper mapper() {
        return MAPPER;
    }

    /** Builds the bindings of all record types now, so that the first record of each does not wait for it. */
    public static void prepare() {
        for (Class<?> type : TYPES.values()) {
            var unusedReader = MAPPER.readerFor(type);
            var unusedWriter = MAPPER.writerFor(type);
        }
    }

    /** The JSON of a record or of any part of one. */
    public static byte[] write(Object value) {
        try {
            return MAPPER.writeValueAsBytes(value);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads a record; empty if its type is not one of the {@code expected}, as one from a later release may be. */
    public static <T extends TopicRecord> Optional<T> read(byte[] json, Class<T> expected)
            throws UnreadableRecordException {
        try {
            TopicRecord record = MAPPER.readValue(json, TopicRecord.class);
            if (record == null) {
                throw new UnreadableRecordException("expected a JSON object with a \"type\", found null");
            }
            return Optional.of(record).filter(expected::isInstance).map(expected::cast);
        } catch (InvalidTypeIdException e) {
            if (e.getTypeId() != null && e.getPath().isEmpty()) {
                return Optional.empty();
            }
            throw new UnreadableRecordException("expected a JSON object with a \"type\"" + where(e));
        } catch (InvalidNullException e) {
            throw new UnreadableRecordException("a required field is missing" + where(e));
        } catch (JsonMappingException e) {
            throw new UnreadableRecordException("a value is not of the expected kind" + where(e));
        } catch (IOException | RuntimeException e) {
            throw new UnreadableRecordException("not valid JSON");
        }
    }

    private static String where(JsonMappingException e) {
        String path = e.getPath().stream()
                .map(step ->
                        Objects.requireNonNullElseGet(step.getFieldName(), () -> Integer.toString(step.getIndex())))
                .collect(Collectors.joining("."));
        return path.isEmpty() ? "" : " at " + path;
    }

    private static Stream<Class<?>> leaves(Class<?> type) {
        return type.isSealed()
                ? Arrays.stream(type.getPermittedSubclasses()).flatMap(RecordJson::leaves)
                : Stream.of(type);
    }

    private static ObjectMapper newMapper() {
        Module required = new SimpleModule("required-fields") {
            @Override
            public void setupModule(SetupContext context) {
                context.insertAnnotationIntrospector(new RequiredFields());
            }
        };
        return JsonMapper.builder()
                .addModules(new JavaTimeModule(), required)
                .registerSubtypes(TYPES.values())
                .defaultPropertyInclusion(
                        JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
                .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
                .enable(DeserializationFeature.READ_UNKNOWN_ENUM_VALUES_USING_DEFAULT_VALUE)
                .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
                .build();
    }
}
