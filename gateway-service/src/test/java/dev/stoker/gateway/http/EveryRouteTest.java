package dev.stoker.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.gateway.testing.GatewayFixture;
import io.quarkus.test.junit.QuarkusTest;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.Path;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.reflect.AnnotatedElement;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Takes the routes from the running gateway, so that a new one is covered from the day it is added. */
@QuarkusTest
class EveryRouteTest extends GatewayFixture {
    private static final List<String> METHODS = List.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS");
    private static final List<String> OPEN = List.of(
            "/q/health",
            "/q/health/live",
            "/q/health/ready",
            "/q/health/started",
            "/q/metrics",
            "/ui/sign-in",
            "/ui/sign-out");
    private static final String CARELESS = "/added-without-a-check";

    @Inject
    Routes routes;

    @Inject
    BeanManager beans;

    /** Keeps the router, and adds a route whose author thought of no token. */
    @Singleton
    static class Routes {
        Router router;

        void install(@Observes Router installed) {
            router = installed;
            installed.get(CARELESS).handler(context -> context.end("private"));
        }
    }

    @Test
    void onlyTheListedPathsAnswerWithoutAToken() throws IOException {
        Set<String> paths = paths();

        assertThat(paths)
                .as("routes of Vert.x, of Quarkus and of JAX-RS are all found")
                .contains(CARELESS, "/api/v1/watch", "/q/openapi", "/", "/api/v1/applications/x/x/stop")
                .contains("/lakehouse/api/v2/spark_engines/x/applications")
                .containsAll(OPEN);
        paths.removeAll(OPEN);
        for (String path : paths) {
            for (String method : METHODS) {
                assertThat(answer(method, path)).as("%s %s", method, path).isEqualTo("sign in");
            }
        }
        assertThat(admin.get(CARELESS).body()).isEqualTo("private");
    }

    @Test
    void noOtherSpellingOfAPathIsOpen() throws IOException {
        for (String path : paths().stream().filter(path -> !OPEN.contains(path)).toList()) {
            List<String> spellings = new ArrayList<>(List.of(
                    "/" + path,
                    "/." + path,
                    path + "/",
                    path + ";a=b",
                    "/;" + path,
                    path + "?/q/health",
                    path + "/ui/assets/base.css",
                    path.toUpperCase(Locale.ROOT),
                    path.replaceFirst("a", "%61"),
                    "http://localhost" + path));
            for (String open : List.of("/q/health", "/ui/assets")) {
                for (String up : List.of("/../..", "/%2e%2e/%2E%2E", "/..%2f..", "/..;/..;", ";/../..")) {
                    spellings.add(open + up + path);
                }
            }
            for (String spelling : spellings) {
                assertThat(answer("GET", spelling)).as(spelling).isIn("sign in", "400");
            }
        }
    }

    @Test
    void theProbesAndAllThatTheSignInPageLoadsAreOpen() throws IOException {
        File[] assets = new File("src/main/resources/META-INF/resources/ui/assets").listFiles();

        assertThat(assets).isNotEmpty();
        for (File asset : assets) {
            assertThat(answer("GET", "/ui/assets/" + asset.getName()))
                    .as(asset.getName())
                    .isEqualTo("200");
        }
        for (String path : OPEN) {
            assertThat(answer("GET", path)).as(path).isIn("200", "503", "405");
        }
    }

    /** The status code for a stranger, or "sign in" for both ways of saying that. */
    private String answer(String method, String target) throws IOException {
        try (Socket socket = stranger.raw(method + " " + target + " HTTP/1.1\r\nHost: localhost\r\n\r\n")) {
            List<String> head = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8))
                    .lines()
                    .takeWhile(line -> !line.isEmpty())
                    .map(line -> line.toLowerCase(Locale.ROOT))
                    .toList();
            String code = head.get(0).split(" ", -1)[1];
            boolean sentOn = head.stream().anyMatch(line -> line.startsWith("location: /ui/sign-in"));
            return code.equals("401") || sentOn ? "sign in" : code;
        }
    }

    private Set<String> paths() {
        Stream<String> resources = beans.getBeans(Object.class, Any.Literal.INSTANCE).stream()
                .<Class<?>>map(Bean::getBeanClass)
                .filter(type -> type.isAnnotationPresent(Path.class))
                .flatMap(type -> Stream.of(type.getMethods()).map(method -> pathOf(type) + "/" + pathOf(method)));
        return Stream.concat(pathsOf("", routes.router), resources)
                .map(path -> path.replaceAll("\\{\\w+: *(\\w+)[^}]*}", "$1")
                        .replaceAll("\\{\\w+}|:\\w+|\\*", "x")
                        .replaceAll("/+", "/")
                        .replaceFirst("(?<=.)/$", ""))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static Stream<String> pathsOf(String mount, Router router) {
        return router.getRoutes().stream().flatMap(route -> {
            String path = mount + "/" + Objects.toString(route.getPath(), "");
            return route.getSubRouter() == null ? Stream.of(path) : pathsOf(path, route.getSubRouter());
        });
    }

    private static String pathOf(AnnotatedElement element) {
        Path path = element.getAnnotation(Path.class);
        return path == null ? "" : path.value();
    }
}
