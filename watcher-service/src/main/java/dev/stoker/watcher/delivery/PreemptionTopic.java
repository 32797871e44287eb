package dev.stoker.watcher.delivery;

import dev.stoker.events.Preemption;
import java.util.List;
import java.util.function.Consumer;

/** The preemptions topic, to which one writer at a time has the right. Calls block, and throw when they fail. */
public interface PreemptionTopic {

    /** Takes the right from whoever has it, and then reads out every preemption that was ever committed. */
    Writer open(Consumer<Preemption> written);

    /** Good until another is opened, in any process. */
    interface Writer extends AutoCloseable {

        /** Writes all or none. After a failure nobody knows which, and the writer is of no more use. */
        void write(List<Preemption> preemptions);

        @Override
        void close();
    }
}
