package dev.stoker.gateway.resources.model;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.kubeflow.ObjectDefaults;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * The few fields of a spec that the gateway needs where gc has no application. They are read leniently, because
 * they also apply to a spec that Stoker refuses.
 */
public record SparkObjectSpec(JsonNode json) {
    private static final JsonMapper SORTED =
            JsonMapper.builder().enable(JsonNodeFeature.WRITE_PROPERTIES_SORTED).build();
    private static final String TOLERATIONS = "applicationTolerations";
    private static final String TTL_SECONDS = "timeToLiveSeconds";
    private static final String TTL_MILLIS = "ttlAfterStopMillis";
    private static final Duration LONGEST_TTL = Duration.ofDays(36_500);

    public boolean suspended() {
        return json.path("suspend").asBoolean();
    }

    /** How long the object stays after its end. */
    public Optional<Duration> ttl() {
        return number(json.path(TTL_SECONDS))
                .map(seconds -> Duration.ofSeconds(Math.max(0, seconds)))
                .or(() -> number(json.path(TOLERATIONS).path(TTL_MILLIS))
                        .filter(millis -> millis >= 0)
                        .map(Duration::ofMillis))
                .filter(ttl -> ttl.compareTo(LONGEST_TTL) < 0);
    }

    /** The restart settings as the user wrote them, for gc to read. */
    public JsonNode restartSettings(ApiGroup group) {
        JsonNode settings = group == ApiGroup.KUBEFLOW
                ? json.path("restartPolicy")
                : json.path(TOLERATIONS).path("restartConfig");
        return settings.isObject() ? settings : SORTED.createObjectNode();
    }

    /** One of Apache's {@code instanceConfig} thresholds; 0 for none. */
    public int executorThreshold(String name) {
        return json.path(TOLERATIONS).path("instanceConfig").path(name).asInt();
    }

    public boolean allocatesDynamically() {
        return json.path("sparkConf").path("spark.dynamicAllocation.enabled").asBoolean();
    }

    /** Changes with every edit that calls for a new run, which an edit of TTL or {@code suspend} does not. */
    public String digest() {
        JsonNode run = json.deepCopy();
        if (run instanceof ObjectNode fields) {
            fields.remove(List.of("suspend", TTL_SECONDS));
            if (fields.get(TOLERATIONS) instanceof ObjectNode tolerations
                    && tolerations.remove(List.of(TTL_MILLIS)).isEmpty()) {
                fields.remove(TOLERATIONS);
            }
        }
        try {
            return Long.toHexString(
                    UUID.nameUUIDFromBytes(SORTED.writeValueAsBytes(run)).getLeastSignificantBits());
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Whether this is the spec that a digest was taken of. The API server adds a CRD's defaults as it reads an object, so
     * they come and go with the CRD, without an edit.
     */
    boolean matches(String digest) {
        List<JsonNode> spellings = List.of(json);
        for (Map.Entry<String, JsonNode> field : ObjectDefaults.ofSpec().properties()) {
            spellings = spellings.stream()
                    .flatMap(spec -> spellings(spec, field.getKey(), field.getValue()))
                    .toList();
        }
        return spellings.stream()
                .anyMatch(spec -> new SparkObjectSpec(spec).digest().equals(digest));
    }

    /** The spec with the field at its default, null and absent, which all mean the same. */
    private static Stream<JsonNode> spellings(JsonNode spec, String field, JsonNode byDefault) {
        if (!(spec instanceof ObjectNode fields)
                || (fields.hasNonNull(field) && !byDefault.equals(fields.get(field)))) {
            return Stream.of(spec);
        }
        return Stream.<JsonNode>of(
                fields.deepCopy().set(field, byDefault),
                fields.deepCopy().putNull(field),
                fields.deepCopy().without(field));
    }

    private static Optional<Long> number(JsonNode value) {
        return Optional.of(value.asText())
                .filter(text -> text.matches("-?[0-9]{1,18}"))
                .map(Long::parseLong);
    }
}
