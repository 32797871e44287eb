package dev.stoker.events;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.AnnotatedParameter;
import com.fasterxml.jackson.databind.introspect.NopAnnotationIntrospector;
import java.lang.reflect.RecordComponent;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes JSON obey the records' nullness: a missing list or map reads as empty, and any other missing component that
 * is not {@code @Nullable} fails the read, so that no reader meets a null it did not expect.
 */
final class RequiredFields extends NopAnnotationIntrospector {
    private static final long serialVersionUID = 1L;

    @Override
    public JsonSetter.Value findSetterInfo(Annotated annotated) {
        if (!(annotated instanceof AnnotatedMember member)
                || !member.getDeclaringClass().isRecord()) {
            return JsonSetter.Value.empty();
        }
        RecordComponent[] components = member.getDeclaringClass().getRecordComponents();
        for (int i = 0; i < components.length; i++) {
            boolean same = member instanceof AnnotatedParameter parameter
                    ? parameter.getIndex() == i
                    : components[i].getName().equals(member.getName());
            if (same) {
                return rule(components[i]);
            }
        }
        return JsonSetter.Value.empty();
    }

    private static JsonSetter.Value rule(RecordComponent component) {
        Class<?> type = component.getType();
        if (type.isPrimitive() || component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
            return JsonSetter.Value.forValueNulls(Nulls.SET);
        }
        return Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type)
                ? JsonSetter.Value.construct(Nulls.AS_EMPTY, Nulls.FAIL)
                : JsonSetter.Value.forValueNulls(Nulls.FAIL);
    }
}
