package dev.stoker.spec.kubernetes;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Node;
import dev.stoker.spec.document.Trees;
import io.fabric8.kubernetes.api.model.IntOrString;
import io.fabric8.kubernetes.api.model.Quantity;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a Kubernetes object inside a manifest, with fabric8's model class as its schema. The JSON that comes out has
 * only known fields, each of the type that the API server wants, however it was quoted.
 */
public final class Embedded {
    private record Property(String name, Type type) {}

    private static final ClassValue<List<Property>> PROPERTIES = new ClassValue<>() {
        @Override
        protected List<Property> computeValue(Class<?> model) {
            List<Property> properties = new ArrayList<>();
            for (java.lang.reflect.Field member : model.getDeclaredFields()) {
                JsonProperty property = member.getAnnotation(JsonProperty.class);
                if (property != null) {
                    properties.add(new Property(property.value(), member.getGenericType()));
                }
            }
            return List.copyOf(properties);
        }
    };

    /** The models keep enums as text, so these two tables put their letter case right. */
    private static final Set<String> ENUM_FIELDS = Set.of(("imagePullPolicy restartPolicy dnsPolicy preemptionPolicy"
                    + " protocol scheme operator effect type medium mountPropagation pathType whenUnsatisfiable"
                    + " fsGroupChangePolicy terminationMessagePolicy sessionAffinity externalTrafficPolicy accessModes")
            .split(" "));

    private static final Map<String, String> ENUM_VALUES = Stream.of(("Always Never IfNotPresent OnFailure ClusterFirst"
                            + " ClusterFirstWithHostNet Default None PreemptLowerPriority TCP UDP SCTP HTTP HTTPS In"
                            + " NotIn Exists DoesNotExist Gt Lt Equal NoSchedule PreferNoSchedule NoExecute"
                            + " RuntimeDefault Unconfined Localhost Directory DirectoryOrCreate File FileOrCreate"
                            + " Socket CharDevice BlockDevice ClusterIP NodePort LoadBalancer ExternalName Memory"
                            + " HostToContainer Bidirectional Exact Prefix PathPrefix ImplementationSpecific"
                            + " DoNotSchedule ScheduleAnyway OnRootMismatch FallbackToLogsOnError ClientIP Cluster"
                            + " Local ReadWriteOnce ReadWriteOncePod ReadOnlyMany ReadWriteMany")
                    .split(" "))
            .collect(Collectors.toUnmodifiableMap(value -> value.toLowerCase(Locale.ROOT), value -> value));

    /** The quantities that count bytes. */
    private static final Set<String> BYTES = Set.of("memory", "storage", "ephemeral-storage", "sizeLimit");

    private static final Pattern OCTAL = Pattern.compile("0o?([0-7]{1,4})");
    private static final Pattern DIGITS = Pattern.compile("[0-9]{1,9}");

    private Embedded() {}

    /** The object in a field; empty if there is none. */
    public static ObjectNode object(Field field, Class<?> model) {
        field.embeds(model);
        ObjectNode object = Trees.object();
        if (field.present()) {
            for (Property property : PROPERTIES.get(model)) {
                JsonNode value = value(field.get(property.name()), property.name(), property.type());
                if (value != null) {
                    object.set(property.name(), value);
                }
            }
        }
        return object;
    }

    /** The names of a model's fields. */
    public static List<String> fieldsOf(Class<?> model) {
        return PROPERTIES.get(model).stream().map(Property::name).toList();
    }

    /** The objects of a list. */
    public static List<ObjectNode> list(Field field, Class<?> model) {
        return field.present()
                ? field.items().stream().map(item -> object(item, model)).toList()
                : List.of();
    }

    private static @Nullable JsonNode value(Field field, String name, Type type) {
        Node node = field.node();
        if (node == null) {
            return null;
        }
        if (type instanceof ParameterizedType generic) {
            Type[] arguments = generic.getActualTypeArguments();
            return generic.getRawType() == List.class ? array(field, name, arguments[0]) : map(field, arguments[1]);
        }
        if (type == String.class) {
            return text(field.text(), name);
        }
        if (type == Boolean.class) {
            Boolean flag = field.flag();
            return flag == null ? null : BooleanNode.valueOf(flag);
        }
        if (type == Integer.class || type == Long.class) {
            return number(field, name, type == Long.class ? Long.MAX_VALUE : Integer.MAX_VALUE);
        }
        if (type == Quantity.class) {
            if (BYTES.contains(name)) {
                Sizes.checkBytes(field);
            }
            return text(Sizes.quantity(field), name);
        }
        if (type == IntOrString.class) {
            String word = field.word();
            return word != null && DIGITS.matcher(word).matches() ? Trees.number(Long.parseLong(word)) : text(word, "");
        }
        return type instanceof Class<?> model && !PROPERTIES.get(model).isEmpty()
                ? object(field, model)
                : Trees.json(node);
    }

    private static @Nullable JsonNode text(@Nullable String text, String name) {
        if (text == null) {
            return null;
        }
        return TextNode.valueOf(
                ENUM_FIELDS.contains(name) ? ENUM_VALUES.getOrDefault(text.toLowerCase(Locale.ROOT), text) : text);
    }

    private static @Nullable JsonNode number(Field field, String name, long max) {
        if (name.equals("mode") || name.equals("defaultMode")) {
            Matcher octal = OCTAL.matcher(String.valueOf(field.word()));
            if (octal.matches()) {
                return Trees.number(Long.parseLong(octal.group(1), 8));
            }
        }
        Long number = field.number(-max, max);
        return number == null ? null : Trees.number(number);
    }

    private static JsonNode array(Field field, String name, Type itemType) {
        ArrayNode array = JsonNodeFactory.instance.arrayNode();
        for (Field item : field.items()) {
            JsonNode value = value(item, name, itemType);
            if (value != null) {
                array.add(value);
            }
        }
        return array;
    }

    private static JsonNode map(Field field, Type valueType) {
        ObjectNode map = Trees.object();
        field.entries().forEach((key, entry) -> {
            JsonNode value = value(entry, valueType == Quantity.class ? key : "", valueType);
            if (value != null) {
                map.set(key, value);
            }
        });
        return map;
    }
}
