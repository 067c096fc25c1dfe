<?xml version="1.0" encoding="UTF-8"?>
<msms_pipeline_analysis xmlns="http://regis-web.systemsbiology.net/pepXML">
<msms_run_summary base_name="one">
<search_summary search_engine="Comet">
<aminoacid_modification aminoacid="C" massdiff="57.021000000000001" mass="160.0302" variable="N"/>
<aminoacid_modification aminoacid="M" massdiff="+15.9949" mass="147.0354" variable="Y" symbol="*"/>
<aminoacid_modification aminoacid="Q" massdiff="-17.026549" mass="111.032029" variable="Y" symbol="#"/>
<terminal_modification terminus="N" massdiff="42.010565" mass="43.01839" variable="Y" protein_terminus="N"/>
<parameter name="variable_mod02" value="-17.026549 Q 0 1 0 2 0 0.000000"/>
</search_summary>
<spectrum_query><search_result><search_hit peptide="AMK">
<modification_info mod_nterm_mass="43.01839"><mod_aminoacid_mass position="2" mass="147.0354"/></modification_info>
</search_hit></search_result></spectrum_query>
</msms_run_summary>
<msms_run_summary base_name="two">
<search_summary search_engine="X! Tandem">
<aminoacid_modification aminoacid="E" massdiff="-18.0106" mass="111.0320" variable="Y" symbol="^"/>
<terminal_modification terminus="c" massdiff="0.0003" mass="17.0030" variable="N" protein_terminus="N"/>
<terminal_modification terminus="c" massdiff="-0.9840" mass="16.0187" variable="Y" protein_terminus="Y"/>
</search_summary>
</msms_run_summary>
</msms_pipeline_analysis>
