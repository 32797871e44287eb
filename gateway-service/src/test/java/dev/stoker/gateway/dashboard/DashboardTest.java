package dev.stoker.gateway.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.Preemption;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.gateway.testing.App;
import dev.stoker.gateway.testing.Client;
import dev.stoker.gateway.testing.Client.Reply;
import dev.stoker.gateway.testing.GatewayFixture;
import io.quarkus.test.junit.QuarkusTest;
import java.net.URLEncoder;
import java.time.Instant;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class DashboardTest extends GatewayFixture {
    private static final String MARKUP = "\"'><img src=x onerror=alert(1)>";

    @Test
    void everyPageSendsAStrangerToSignInAndBack() {
        for (String page : pages()) {
            Reply reply = stranger.get(page);

            assertThat(reply.code()).as(page).isEqualTo(303);
            assertThat(reply.header("Location")).isEqualTo("/ui/sign-in?next=" + URLEncoder.encode(page, UTF_8));
        }
    }

    @Test
    void everyPageForbidsInlineCodeOtherHostsAndFraming() {
        broker.statuses(new App(namespace, "etl").running());

        for (String page : pages()) {
            Reply reply = admin.get(page);

            assertThat(reply.code()).as(page).isEqualTo(200);
            assertThat(reply.header("Content-Security-Policy"))
                    .contains("default-src 'none'", "frame-ancestors 'none'")
                    .doesNotContain("unsafe");
            assertThat(reply.body()).doesNotContain("style=", "http://", "https://");
        }
    }

    @Test
    void noPageShowsAnotherNamespace() {
        App app = new App(namespace, "private-etl");
        broker.statuses(app.running());
        preempt(app, "rush");
        Client outsider = stranger.as(kubernetes.member("other-" + namespace));

        assertThat(outsider.get("/").body())
                .contains("Nothing on the fire yet")
                .doesNotContain("private-etl", "\"" + namespace);
        assertThat(outsider.get("/ui/preemptions").body()).doesNotContain("private-etl");
        assertThat(outsider.get("/?namespace=" + namespace).code()).isEqualTo(403);
        assertThat(outsider.get(page("private-etl")).code()).isEqualTo(403);
        assertThat(outsider.get(page("absent")).code()).isEqualTo(403);
        assertThat(admin.get(page("absent")).code()).isEqualTo(404);
    }

    @Test
    void aReaderIsOfferedNeitherButtonsNorLogLines() {
        broker.statuses(new App(namespace, "etl").failed(State.FAILED, "the last line", false));
        Client reader =
                stranger.as(kubernetes.user(asked -> asked.path("verb").asText().equals("get")
                        && asked.path("resource").asText().equals("sparkapplications")));

        assertThat(admin.get(page("etl")).body())
                .contains("Failed: the driver ended with an error", "the last line", "data-action=\"restart\"")
                .doesNotContain("data-action=\"stop\"");
        assertThat(reader.get(page("etl")).body())
                .contains("Failed: the driver ended with an error", "pods/log")
                .doesNotContain("the last line", "data-action");
    }

    @Test
    void usersTextStaysText() {
        App app = new App(namespace, "etl").label("team", MARKUP);
        broker.statuses(app.failed(State.FAILED, MARKUP, false));
        broker.append(Topic.EVENTS, app.key, app.event(App.EPOCH, MARKUP));
        preempt(app, MARKUP);
        String typed = URLEncoder.encode(MARKUP, UTF_8);
        soon().until(() -> admin.get(page("etl")).body().contains("Noted"));

        for (String page : List.of(
                page("etl"),
                page(typed),
                "/ui/preemptions",
                "/?search=" + typed,
                "/?label=" + typed,
                "/?state=" + typed,
                "/?namespace=" + typed)) {
            assertThat(admin.get(page).body()).as(page).contains("<main").doesNotContain("<img src=x");
        }
    }

    @Test
    void theListCountsAllStatesAndPagesThroughOne() {
        broker.statuses(IntStream.range(0, 60)
                .mapToObj(number -> new App(namespace, "etl-" + number).running())
                .toArray(ApplicationStatus[]::new));
        broker.statuses(new App(namespace, "done").succeeded(false));

        String first = admin.get("/?state=RUNNING&namespace=" + namespace).body();
        String second = admin.get(
                        found(first, "rel=\"next\" href=\"(.*?)\"").get(0).replace("&amp;", "&"))
                .body();

        assertThat(first).contains("61</strong> <span>All", "60</strong> <span>Running", "1</strong> <span>Succeeded");
        assertThat(names(first)).hasSize(50).startsWith("etl-59");
        assertThat(names(second)).hasSize(10).endsWith("etl-0");
        assertThat(names(admin.get("/?search=ONE&namespace=" + namespace).body()))
                .containsExactly("done");
    }

    @Test
    void aMistakeInAFilterIsShownBesideTheForm() {
        Reply reply = admin.get("/?label=team%20in%20(a");

        assertThat(reply.code()).isEqualTo(400);
        assertThat(reply.body()).contains("value=\"team in (a\"", "role=\"alert\"");
    }

    @Test
    void aBadCursorIsAMistakeAndNoWelcome() {
        Reply reply = admin.get("/?cursor=nonsense");

        assertThat(reply.code()).isEqualTo(400);
        assertThat(reply.body())
                .contains("cursor: expected", "Go to the first page")
                .doesNotContain("on the fire");
    }

    @Test
    void anAddressThatIsNoPageGetsAPage() {
        for (String list : List.of("/ui", "/ui/", "/ui/applications")) {
            assertThat(admin.get(list).header("Location")).as(list).isEqualTo("/");
        }
        for (String other : List.of("/ui/nonsense", "/ui/applications/" + namespace, "/ui/sign-out")) {
            assertThat(admin.get(other).code()).as(other).isIn(404, 405);
            assertThat(admin.get(other).body()).as(other).contains("<main", "no such page");
        }
        assertThat(stranger.get("/ui").header("Location")).startsWith("/ui/sign-in");
        assertThat(admin.get("/api/v1/nonsense").header("Content-Type")).isEqualTo("application/problem+json");
    }

    @Test
    void withoutKafkaEveryPageOfStateSaysSinceWhenItIsStale() {
        broker.statuses(new App(namespace, "etl").running());
        List<String> pages = List.of("/", page("etl"), "/ui/preemptions", "/ui/unknown-drivers");
        String banner = "id=\"stale\" class=\"bad\" role=\"alert\">";
        pages.forEach(page -> assertThat(admin.get(page).body()).as(page).doesNotContain(banner));

        assertThat(admin.get(path("etl")).header("Warning")).isNull();

        broker.trouble("no answer");

        assertThat(admin.get(path("etl")).header("Warning")).contains("since 2026-01-01T00:00:00Z", "out of date");
        pages.forEach(page -> assertThat(admin.get(page).body()).as(page).contains(banner, "2026-01-01 00:00:00 UTC"));
    }

    @Test
    void onlyThoseWhoMayActCanSelect() {
        broker.statuses(new App(namespace, "etl").running());
        Client reader =
                stranger.as(kubernetes.user(asked -> asked.path("verb").asText().equals("list")));
        Client operator = stranger.as(
                kubernetes.user(asked -> !asked.path("verb").asText().equals("delete")));

        assertThat(reader.get("/?namespace=" + namespace).body())
                .contains("etl")
                .doesNotContain("checkbox", "data-action");
        assertThat(operator.get("/?namespace=" + namespace).body())
                .contains("data-select=\"" + namespace + "/etl", "data-action=\"stop")
                .doesNotContain("data-action=\"delete");
    }

    @Test
    void signingInKeepsTheTokenWhereScriptsCannotReadIt() {
        String token = kubernetes.member(namespace);

        Reply reply = signIn(stranger, "token=" + token + "&next=/ui/submit");

        assertThat(reply.header("Location")).isEqualTo("/ui/submit");
        assertThat(reply.header("Set-Cookie"))
                .startsWith("stoker_token=" + token)
                .containsIgnoringCase("HttpOnly")
                .contains("SameSite=Lax")
                .doesNotContain("Secure");
        Client browser = stranger.with("Cookie", "stoker_token=" + token);
        assertThat(browser.get("/").body()).contains("Sign out");
        assertThat(browser.send("POST", "/ui/sign-out", "").header("Set-Cookie"))
                .contains("Max-Age=0");
    }

    @Test
    void behindHttpsTheCookieIsSecure() {
        Client proxied = stranger.with("Origin", "https://stoker.invalid").with("Sec-Fetch-Site", "same-origin");

        assertThat(signIn(proxied, "token=admin").header("Set-Cookie")).contains("Secure");
    }

    @Test
    void aRefusedTokenSetsNoCookieAndIsNotEchoed() {
        for (String token : List.of("unknown-token", "semi%3Bcolon", "x".repeat(5000))) {
            Reply reply = signIn(stranger, "token=" + token);

            assertThat(reply.code()).isIn(400, 401);
            assertThat(reply.header("Set-Cookie")).isNull();
            assertThat(reply.body()).contains("role=\"alert\"").doesNotContain(token);
        }
    }

    @Test
    void anotherSiteCanNeitherSignAVisitorInNorGetThemSentOn() {
        assertThat(signIn(stranger.with("Origin", "http://other.invalid"), "token=admin")
                        .code())
                .isEqualTo(403);
        assertThat(signIn(stranger, "token=admin&next=//other.invalid").header("Location"))
                .isEqualTo("/");
    }

    private List<String> pages() {
        return List.of(
                "/?namespace=" + namespace,
                page("etl"),
                "/ui/preemptions",
                "/ui/submit",
                "/ui/schedules",
                "/ui/queues");
    }

    private String page(String name) {
        return "/ui/applications/" + namespace + "/" + name;
    }

    private void preempt(App app, String by) {
        broker.append(
                Topic.PREEMPTIONS,
                app.key,
                new Preemption(
                        namespace,
                        app.key.name(),
                        app.uid,
                        1,
                        Instant.now(),
                        "etl-driver",
                        app.uid,
                        "driver",
                        "node",
                        Reason.PREEMPTED,
                        "PreemptionByScheduler",
                        by,
                        by));
        soon().until(() -> admin.get("/ui/preemptions").body().contains(app.uid));
    }

    private static Reply signIn(Client client, String form) {
        return client.with("Content-Type", "application/x-www-form-urlencoded").send("POST", "/ui/sign-in", form);
    }

    private static List<String> names(String list) {
        return found(list, "class=\"row-link\"[^>]*>(.*?)<");
    }

    private static List<String> found(String html, String pattern) {
        return Pattern.compile(pattern)
                .matcher(html)
                .results()
                .map((MatchResult match) -> match.group(1))
                .toList();
    }
}
