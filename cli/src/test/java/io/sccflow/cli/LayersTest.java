package io.sccflow.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class LayersTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.sccflow");

  @Test
  void dependenciesPointDownTheModules() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("cli")
        .definedBy("io.sccflow.cli..")
        .layer("job")
        .definedBy("io.sccflow.flink..")
        .layer("schemas")
        .definedBy("io.sccflow.avro..")
        .layer("kernel")
        .definedBy("io.sccflow.kernel..")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("schemas")
        .mayOnlyBeAccessedByLayers("job", "cli")
        .whereLayer("kernel")
        .mayOnlyBeAccessedByLayers("job", "cli")
        .check(PRODUCT);
  }

  @Test
  void theKernelNeedsOnlyTheJdk() {
    classes()
        .that()
        .resideInAPackage("io.sccflow.kernel..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("io.sccflow.kernel..", "java..", "org.jspecify.annotations")
        .check(PRODUCT);
  }

  @Test
  void theJobUsesOnlyTheKernelsPublicPackage() {
    noClasses()
        .that()
        .resideInAPackage("io.sccflow.flink..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.sccflow.kernel.*..")
        .check(PRODUCT);
  }

  @Test
  void windowsTrackingAndReadersArePlainJava() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "io.sccflow.avro..",
            "io.sccflow.cli.analyze",
            "io.sccflow.flink.ingest.file..",
            "io.sccflow.flink.ingest.decode",
            "io.sccflow.flink.[arrays|config|ids|state|track|update|window]")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.flink..")
        .check(PRODUCT);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("io.sccflow.(**)").should().beFreeOfCycles().check(PRODUCT);
  }
}
