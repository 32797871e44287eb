package dev.stoker.system.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.system.harness.SystemTest;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;

/** A test of pages. It fails if a script does, and leaves its pictures in {@code target/screenshots}. */
abstract class BrowserTest extends SystemTest {
    static Browser browser;

    @BeforeAll
    static void startBrowser() {
        browser = new Browser();
    }

    @AfterAll
    static void closeBrowser() {
        if (browser != null) {
            browser.close();
            browser = null;
        }
    }

    @AfterEach
    final void theBrowserHadNothingToComplainOf() {
        browser.evaluate("location.protocol == 'http:' && sessionStorage.clear()");
        browser.open("about:blank");
        browser.look(1280, "light");
        assertThat(browser.complaints()).isEmpty();
    }

    void open(String path) {
        browser.open(api.url().resolve(path));
    }

    final String page(String name) {
        return "/ui/applications/" + namespace + "/" + name;
    }

    static void confirm(String action) {
        browser.find("[data-action=" + action + "]:enabled").click();
        browser.find("#confirm-yes").click();
    }

    /** Light, dark and narrow. Also checks that a phone's screen needs no scrolling sideways. */
    static void photograph(String page) {
        browser.look(390, "light");
        browser.photograph(page + "-narrow");
        assertThat(browser.evaluate("document.documentElement.scrollWidth"))
                .as(page)
                .isEqualTo(390L);
        for (String scheme : new String[] {"dark", "light"}) {
            browser.look(1280, scheme);
            browser.photograph(page + "-" + scheme);
        }
    }
}
