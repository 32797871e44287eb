package dev.stoker.testing;

import java.io.IOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The public classes of a module and their members, a line each, as the JVM links to them. A program that was compiled
 * against a release still links while every line of that release is there.
 */
public final class PublicApi {
    private static final Path CLASSES = Path.of("target/classes");
    private static final Path RELEASED = Path.of("src/test/resources/frozen/public-api.txt");
    private static final Path CURRENT = Path.of("target/public-api.txt");

    private PublicApi() {}

    /** The released lines that the module under test lacks. Its own are written to {@code target/public-api.txt}. */
    public static List<String> lostSinceRelease() throws IOException, ClassNotFoundException {
        SortedSet<String> current = new TreeSet<>();
        try (Stream<Path> files = Files.walk(CLASSES)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".class")).toList()) {
                String name = CLASSES.relativize(file)
                        .toString()
                        .replaceAll("\\.class$", "")
                        .replaceAll("[/\\\\]", ".");
                current.addAll(of(Class.forName(name, false, PublicApi.class.getClassLoader())));
            }
        }
        Files.write(CURRENT, current);
        return Files.readAllLines(RELEASED).stream()
                .filter(line -> !current.contains(line))
                .toList();
    }

    private static SortedSet<String> of(Class<?> type) {
        SortedSet<String> lines = new TreeSet<>();
        if (!Modifier.isPublic(type.getModifiers())) {
            return lines;
        }
        lines.add(type.getName());
        for (Constructor<?> constructor : type.getConstructors()) {
            lines.add(type.getName() + " new" + descriptor(void.class, constructor.getParameterTypes()));
        }
        for (Method method : type.getMethods()) {
            if (isOurs(method.getDeclaringClass()) && !isOfEveryObject(method)) {
                lines.add(member(type, method.getModifiers(), method.getName())
                        + descriptor(method.getReturnType(), method.getParameterTypes()));
            }
        }
        for (Field field : type.getFields()) {
            lines.add(member(type, field.getModifiers(), field.getName()) + ":"
                    + field.getType().descriptorString());
        }
        return lines;
    }

    private static boolean isOurs(Class<?> type) {
        return type.getName().startsWith("dev.stoker.");
    }

    private static boolean isOfEveryObject(Method method) {
        return Stream.of(Object.class.getMethods())
                .anyMatch(own -> own.getName().equals(method.getName())
                        && List.of(own.getParameterTypes()).equals(List.of(method.getParameterTypes())));
    }

    private static String member(Class<?> type, int modifiers, String name) {
        return type.getName() + (Modifier.isStatic(modifiers) ? " static " : " ") + name;
    }

    private static String descriptor(Class<?> result, Class<?>[] parameters) {
        return MethodType.methodType(result, parameters).descriptorString();
    }
}
