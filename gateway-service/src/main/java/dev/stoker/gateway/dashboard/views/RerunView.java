package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.PublishedSpec;
import dev.stoker.spec.Rerun;
import dev.stoker.spec.Secrets;
import java.util.Map;

/** What the submit form needs to edit and rerun an application. */
public record RerunView(PublishedSpec published, boolean keepsHidden) {

    public String manifest() {
        return ShownManifest.of(published.manifest(), published.namespace());
    }

    public String page() {
        return Links.page(key());
    }

    public String api() {
        return Links.with(Links.api(key()) + "/rerun", Map.of("uid", published.uid()));
    }

    public String specApi() {
        return Links.api(key()) + "/spec";
    }

    /** By which the form knows that someone else has changed the manifest. */
    public String basis() {
        return published.manifest().toString();
    }

    public boolean hasHiddenValues() {
        return basis().contains(Secrets.REDACTED);
    }

    public boolean hasUpload() {
        return published.spec().workload().upload() != null;
    }

    public String whoKeeps() {
        return Rerun.WHO_KEEPS;
    }

    private ApplicationKey key() {
        return new ApplicationKey(published.namespace(), published.name());
    }
}
