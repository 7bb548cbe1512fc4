<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented model: all its constants are assumed. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="Receptor">
    <listOfCompartments>
      <compartment id="cell" spatialDimensions="3" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="resting" compartment="cell" initialConcentration="1"
               hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="active" compartment="cell" initialConcentration="0"
               hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="product" compartment="cell" initialConcentration="0"
               hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="ligand" name="Dose of ligand" value="1" constant="true"/>
      <parameter id="basal" name="Activation without ligand" value="0.02" constant="true"/>
      <parameter id="kOn" name="Activation by ligand" value="0.3" constant="true"/>
      <parameter id="kOff" name="Deactivation" value="0.25" constant="true"/>
      <parameter id="kMake" name="Synthesis of the product" value="2" constant="true"/>
      <parameter id="kDecay" name="Decay of the product" value="0.08" constant="true"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="switching" reversible="true">
        <listOfReactants><speciesReference species="resting" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="active" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci>
              <apply><minus/>
                <apply><times/>
                  <apply><plus/><ci>basal</ci><apply><times/><ci>kOn</ci><ci>ligand</ci></apply></apply>
                  <ci>resting</ci>
                </apply>
                <apply><times/><ci>kOff</ci><ci>active</ci></apply>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="synthesis" reversible="false">
        <listOfProducts><speciesReference species="product" stoichiometry="1" constant="true"/></listOfProducts>
        <listOfModifiers><modifierSpeciesReference species="active"/></listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>kMake</ci><ci>active</ci></apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="decay" reversible="false">
        <listOfReactants><speciesReference species="product" stoichiometry="1" constant="true"/></listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>kDecay</ci><ci>product</ci></apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
